import { frameDelayMs } from '../config/channel';
import { Poller } from '../cpu/poller';
import { readerFor } from '../cpu/reader';
import { characterMs } from '../line/format';
import type { Port } from '../line/port';
import { ModbusMaster } from '../modbus/master';
import type { Device, RunningDevice } from './config';

/** A master like an operator panel. It only reads, so the memory holds what the user put there. */
export function startPanel(
  port: Port,
  { slaveNumber, slaveCount, object, address, count, periodMs, responseTimeMs }: Device,
): RunningDevice {
  const { channel } = port;
  const master = new ModbusMaster({
    ...port,
    channel: {
      ...channel,
      retries: 1,
      responseTimeMs: frameDelayMs(channel) + characterMs(channel) + responseTimeMs,
    },
  });
  const poller = new Poller(port.clock, readerFor(master));
  poller.setRequests(
    Array.from({ length: slaveCount }, (_, i) => ({
      slave: slaveNumber + i,
      object,
      address,
      count,
      periodMs,
    })),
  );
  poller.setRunning(true);
  const stop = (): void => {
    poller.setRunning(false);
    master.close();
  };
  return { stop };
}
