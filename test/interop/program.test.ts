import { readFileSync } from 'node:fs';
import { afterEach, expect, it } from 'vitest';
import { cleanUp, projectFile } from '../support/folders';
import { cable, pymodbus, sercom } from '../support/peers';
import { exportFile as fileOf } from '../support/unity';

afterEach(cleanUp);

const COPY = `VAR Gest : ARRAY[0..3] OF INT; First : DINT; Step : INT; END_VAR
IF NOT Gest[0].0 AND Step < 5 THEN
  CASE Step OF
    0: READ_VAR(ADDM(‘0.0.0.7’), ’%MW’, First, 3, Gest, %MW0:3);
    1: WRITE_VAR(ADDM('0.0.0.7'), '%M', 0, 16, %MW2:1, Gest);
    2: READ_VAR(ADDM('0.0.0.7'), '%M', 0, 16, Gest, %MW3:1);
    3: READ_VAR(ADDM('0.0.0.7'), '%IW', 500, 1, Gest, %MW4:1);
  END_CASE;
  Step := Step + 1;
END_IF;`;

it('runs a program that reads and writes a pymodbus slave', async () => {
  const { near, far } = await cable();
  await pymodbus('slave', far, 'rtu').saying(/ready/);
  const source = fileOf(Buffer.from(`\ufeff${COPY.replaceAll('\n', '\r\n')}`, 'utf16le'), 'copy.st');
  const { code, json } = await sercom(
    'run',
    projectFile({ channel: { type: 'master' } }),
    '--port',
    near,
    '--program',
    source,
    '--set',
    'first=40',
    '--until',
    'Step=5',
    '--for',
    '20s',
    '--print',
    '%MW0:4,Gest[1]',
    '--json',
  );
  expect([code, json()[0].values]).toEqual([0, { '%MW0:4': [40, 41, 42, 42], 'Gest[1]': 0x0100 }]);
});

it('runs the modem application to its end: done, busy, unanswered, and with its slave absent', async () => {
  const example = JSON.parse(readFileSync('assets/examples/modem.sercom.json', 'utf8'));
  const call = async (change) => {
    const devices = [{ ...example.virtualLine.devices[0], ...change }];
    const flags = `--set %I0.1.0=1 --until Calls_Ended=1 --for 50s --print Error,slave${devices[0].slaveNumber}.%MW100`;
    const file = projectFile({ ...example, virtualLine: { devices } });
    const { code, json } = await sercom('run', file, '--json', ...flags.split(' '));
    return [code, ...Object.values(json()[0].values)];
  };
  expect(
    await Promise.all([{}, { call: 'busy' }, { call: 'no-answer' }, { slaveNumber: 9 }].map(call)),
  ).toEqual([
    [0, 0, 5],
    [0, -5, 0],
    [0, -5, 0],
    [0, -8, 0],
  ]);
});

it.each([
  ['%MW0 := 1;\nJMP x;', [], /a.st, line 2: JMP is not supported/],
  ['WHILE TRUE DO END_WHILE;', [], /halted. a.st, line 1: The watchdog/],
  ['%MW0 := 1;', ['--print', 'Nope'], /--print Nope/],
  ['%MW0 := 1;', ['--set', '%MW1=x'], /--set %MW1/],
  ['%MW0 := 1;', ['--until', '%MW0=2', '--for', '100ms'], /%MW0 never became 2/],
])('fails on %j %j', async (source, flags, message) => {
  expect(await sercom('run', '--program', fileOf(source, 'a.st'), ...flags)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(message),
  });
});
