import { afterEach, describe, expect, it } from 'vitest';
import { cleanUp } from '../support/folders';
import { cable, mbpoll, pymodbus, sercom, startSercom } from '../support/peers';

afterEach(cleanUp);

it('serves mbpoll, and counts exactly what it sent', async () => {
  const { near, far } = await cable();
  const slave = await startSercom('run', '--port', near, '--slave', 5, '--json').saying(/Online/);
  expect((await mbpoll(far, '-a 5 -r 100', 11, 22)).code).toBe(0);
  expect((await mbpoll(far, '-a 5 -r 100 -c 2')).stdout).toMatch(/\[100\]:\s+11\s+\[101\]:\s+22/);
  expect((await mbpoll(far, '-a 5 -t 0 -r 7', 1)).code).toBe(0);
  expect((await mbpoll(far, '-a 5 -t 0 -r 6 -c 2')).stdout).toMatch(/\[6\]:\s+0\s+\[7\]:\s+1/);
  expect((await mbpoll(far, '-a 5 -r 2000')).stderr).toMatch(/Illegal data address/);
  expect((await mbpoll(far, '-a 6 -o 0.2')).stderr).toMatch(/timed out/);
  expect((await mbpoll(far, '-a 5 -u')).stdout).toMatch(/Sercom Virtual BMX P34 2020/);
  const { code, json } = await slave.stop();
  expect(code).toBe(0);
  expect(json()).toEqual([
    {
      counters: {
        busMessages: 7,
        busCommunicationErrors: 0,
        slaveExceptionErrors: 1,
        slaveMessages: 6,
        slaveNoResponses: 0,
        slaveNaks: 0,
        slaveBusy: 0,
        busCharacterOverruns: 0,
      },
      unmeasured: ['busCharacterOverruns'],
    },
  ]);
});

describe.each([
  ['rtu', []],
  ['ascii', ['--ascii']],
])('with pymodbus in %s', (framing, flags) => {
  it('is a slave', async () => {
    const { near, far } = await cable();
    const slave = await startSercom('run', '--port', near, '--json', ...flags).saying(/Online/);
    const master = await pymodbus('master', far, framing).ended;
    expect(master.json(), master.stderr).toEqual([
      {
        words: [1, 65535, 3, 4],
        inputWords: [1],
        bits: [true, false, true, true],
        inputBits: [true, false],
        exception: 2,
        busMessages: 10,
        eventCount: 9,
        events: [0x80, 0x40, 0x80],
        product: 'Virtual BMX P34 2020',
      },
    ]);
    expect((await slave.stop('SIGINT')).json()[0].counters).toMatchObject({
      busMessages: 13,
      slaveMessages: 13,
      busCommunicationErrors: 0,
    });
  });

  it('is a master', async () => {
    const { near, far } = await cable();
    await pymodbus('slave', far, framing).saying(/ready/);
    const ask = async (...args) => {
      const { code, json } = await sercom(...args, '--port', near, '--slave', 7, '--json', ...flags);
      return [code, ...json()];
    };
    expect(await ask('write', '%MW100', 1, -2, '16#8000')).toEqual([0, { ok: true }]);
    expect(await ask('read', '%mw99', 4)).toEqual([0, { ok: true, values: [99, 1, -2, -32768] }]);
    expect(await ask('read', '%MW101', '--format', 'hex')).toEqual([0, { ok: true, values: ['16#FFFE'] }]);
    expect(await ask('write', '%M8', 1, 0, 1)).toEqual([0, { ok: true }]);
    expect(await ask('read', '%M7', 4)).toEqual([0, { ok: true, values: [0, 1, 0, 1] }]);
    expect(await ask('read', '%I0', 3)).toEqual([0, { ok: true, values: [0, 1, 0] }]);
    expect(await ask('read', '%IW5', '--repeat', 2)).toEqual([
      0,
      { ok: true, values: [1005] },
      { ok: true, values: [1005] },
    ]);
    expect(await ask('read', '%MW199', 2)).toEqual([
      1,
      { ok: false, error: expect.stringMatching(/exception 02/) },
    ]);
  });
});
