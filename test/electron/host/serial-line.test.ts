import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { defaultChannel } from '@shared/config/channel';
import { explainOpenFailure } from '../../../electron/host/serial/port-errors';
import { listPorts } from '../../../electron/host/serial/port-list';
import { SerialLine } from '../../../electron/host/serial/serial-line';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** USB adapters, which pseudo-terminals cannot stand in for: they have signals and serial numbers. */
function usb() {
  const opened = [];
  const driver = {
    plugged: [{ path: 'COM3', serialNumber: 'A1', vendorId: '0403' }],
    list: async () => driver.plugged,
    open: async (path) => {
      const alive = async (value) => (port.hungUp ? Promise.reject(new Error('EIO')) : value);
      const port = {
        path,
        hungUp: false,
        read: () => new Promise(() => undefined),
        write: vi.fn(() => alive()),
        set: vi.fn(() => alive()),
        get: () => alive({ cts: true }),
        getBaudRate: () => alive({}),
        drain: vi.fn(() => alive()),
        close: vi.fn(async () => undefined),
      };
      opened.push(port);
      return port;
    },
  };
  const open = async () => {
    const line = await SerialLine.open('COM3', defaultChannel('modbus'), { rts: true, dtr: false }, driver);
    const changes = [];
    line.listen({ data: () => undefined, availability: (up) => changes.push(up) });
    return { line, changes };
  };
  return { driver, opened, open };
}

it('always sets every signal', async () => {
  const { opened, open } = usb();
  const { line } = await open();
  line.setSignals({ dtr: true });
  await vi.advanceTimersByTimeAsync(1);
  const others = { brk: false, cts: false, dsr: false };
  expect(opened[0].set.mock.calls).toEqual([
    [{ rts: true, dtr: false, ...others }],
    [{ rts: true, dtr: true, ...others }],
  ]);
});

it('notices a silent hang-up, follows the serial number, and replays nothing', async () => {
  const { driver, opened, open } = usb();
  const { line, changes } = await open();
  opened[0].hungUp = true;
  driver.plugged = [{ path: 'COM3', serialNumber: 'OTHER' }];
  await vi.advanceTimersByTimeAsync(2000);
  line.write(Uint8Array.of(1));
  expect([changes, opened.length, opened[0].close.mock.calls.length]).toEqual([[false], 1, 1]);

  driver.plugged.push({ path: 'COM8', serialNumber: 'A1' });
  await vi.advanceTimersByTimeAsync(1000);
  expect([changes, line.path]).toEqual([[false, true], 'COM8']);
  expect(opened[1].write).not.toHaveBeenCalled();
  expect(opened[1].set).toHaveBeenCalledWith(expect.objectContaining({ rts: true, dtr: false }));
});

it('reports a failed write once, and drops what waited behind it', async () => {
  const { driver, opened, open } = usb();
  const { line, changes } = await open();
  driver.plugged = [];
  opened[0].hungUp = true;
  line.write(Uint8Array.of(1));
  line.write(Uint8Array.of(2));
  await vi.advanceTimersByTimeAsync(1000);
  expect([changes, opened[0].write.mock.calls.length]).toEqual([[false], 1]);
});

it('closes even when the port never drains', async () => {
  const { opened, open } = usb();
  const { line } = await open();
  opened[0].drain.mockReturnValue(new Promise(() => undefined));
  await Promise.all([line.close(), vi.advanceTimersByTimeAsync(3000)]);
  expect(opened[0].close).toHaveBeenCalledOnce();
});

it('lists without opening, and survives a system that cannot list', async () => {
  const { driver, opened } = usb();
  expect([await listPorts(driver), opened]).toEqual([
    { ports: [{ path: 'COM3', description: 'A1' }], failure: null },
    [],
  ]);
  driver.list = () => Promise.reject(new Error('spawn udevadm ENOENT'));
  expect((await listPorts(driver)).ports).toBeInstanceOf(Array);
});

it.each([
  ['Error: Permission denied, cannot open /dev/x', 'linux', /dialout/],
  ['Error Resource temporarily unavailable Cannot lock port', 'linux', /busy.*Close that program/],
  ['Opening COM3: Access denied', 'win32', /busy/],
  ['Opening COM3: File not found', 'win32', /does not exist.*Plug/],
])('explains "%s"', (message, platform, remedy) => {
  expect(explainOpenFailure('X', new Error(message), platform).message).toMatch(remedy);
});
