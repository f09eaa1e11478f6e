import { join } from 'node:path';
import { afterEach, expect, it } from 'vitest';
import { cleanUp, projectFile, scratchFolder } from '../support/folders';
import { cable, mbpoll, pymodbus, rawEnd, sercom, start, startSercom } from '../support/peers';
import { Q, R, rtu } from '../support/rig';

afterEach(cleanUp);

it("reads and resets a slave's counters", async () => {
  const { near, far } = await cable();
  await startSercom('run', '--port', near, '--slave', 4).saying(/Online/);
  for (let i = 0; i < 3; i++) await mbpoll(far, '-a 4 -r 5000');
  const read = async (...flags) =>
    (await sercom('counters', '--port', far, '--slave', 4, '--json', ...flags)).json()[0];
  expect(await read()).toMatchObject({
    counters: { busMessages: 4, slaveExceptionErrors: 3, slaveMessages: 7 },
    withoutOwnPolls: { busMessages: 3, slaveMessages: 3 },
  });
  expect((await read('--reset')).counters).toMatchObject({ busMessages: 1, slaveExceptionErrors: 0 });
  expect((await read('--details')).identity).toMatch(/Virtual BMX P34 2020/);
  expect(
    await sercom('counters', '--port', far, '--slave', 9, '--timeout', 20, '--retries', 0),
  ).toMatchObject({ code: 1, stdout: '' });
});

it('scans pymodbus and reads its counters', async () => {
  const { near, far } = await cable();
  await pymodbus('slave', far, 'rtu').saying(/ready/);
  const scan = await sercom('scan', '--port', near, '--slaves', '1-8', '--json');
  expect([scan.code, scan.json().map(({ slave }) => slave)]).toEqual([0, [1, 7]]);
  const { code, json } = await sercom('counters', '--port', near, '--json', '--timeout', 200, '--retries', 0);
  expect([code, Object.keys(json()[0].counters).length]).toEqual([0, 8]);
});

it('finds that a slave speaks ASCII', async () => {
  const { near, far } = await cable();
  await startSercom('run', '--port', far, '--ascii').saying(/Online/);
  expect(
    (await sercom('scan', '--port', near, '--settings', '--timeout', 100, '--json')).json(),
  ).toMatchObject([{ slave: 1, mode: 'ascii' }]);
});

it('listens without sending, and saves what Wireshark decodes and Sercom opens again', async () => {
  const { near, far } = await cable();
  const end = await rawEnd(far);
  const path = join(scratchFolder(), 'bus.pcapng');
  const listener = await startSercom('listen', '--port', near, '--out', path, '--json').saying(/Listening/);
  end.send(Q + R + rtu('01 03 1388 0001') + rtu('01 83 02') + 'FF');
  await listener.saying(/invalid/);
  const lines = (await listener.stop('SIGINT')).json();
  expect(lines).toMatchObject([
    { kind: 'request', slave: 1, function: 3, hex: Q },
    { kind: 'reply', hex: R, meaning: '%MW0 = 42' },
    { kind: 'request' },
    { kind: 'exception', function: 3 },
    { kind: 'invalid', hex: 'FF' },
    { findings: [{ id: 'illegal-address' }] },
  ]);
  expect(end.received).toBe('');

  const tshark = await start('tshark', [
    '-r',
    path,
    '-T',
    'fields',
    '-e',
    'mbrtu.unit_id',
    '-e',
    'modbus.func_code',
    '-e',
    'frame.time_epoch',
  ]).ended;
  const packets = tshark.stdout
    .trim()
    .split('\n')
    .map((line) => line.split('\t'));
  expect(packets.slice(0, 4).map((fields) => fields.slice(0, 2).join())).toEqual(new Array(4).fill('1,3'));
  expect(1000 * packets[0][2]).toBeCloseTo(Date.parse(lines[0].time), -1);
  expect((await sercom('listen', '--in', path, '--json')).json().map(({ hex, kind }) => [hex, kind])).toEqual(
    lines.map(({ hex, kind }) => [hex, kind]),
  );
});

it('works on the virtual line, with the devices of a project', async () => {
  const file = projectFile({
    virtualLine: {
      devices: [
        { kind: 'panel', slaveNumber: 5, address: 2000 },
        { kind: 'drive', slaveNumber: 5 },
      ],
    },
  });
  const listener = await startSercom('listen', file, '--json').saying(/exception/);
  expect((await listener.stop()).json().at(-1).findings[0].id).toBe('illegal-address');
  expect((await sercom('scan', '--slaves', '2-4', '--json')).json().map(({ slave }) => slave)).toEqual([
    2, 3,
  ]);
  expect((await sercom('counters', '--json')).json()[0].counters.busMessages).toBe(1);
});
