import type { MemorySize } from '../config/cpu';
import { Poller } from '../cpu/poller';
import { readerFor } from '../cpu/reader';
import type { Cancel } from '../line/clock';
import type { Port } from '../line/port';
import { ModbusMaster } from '../modbus/master';

/** A master like an operator panel. It only reads, so the memory holds what the user put there. */
export function startPanel(port: Port, size: MemorySize): Cancel {
  const slave = port.channel.slaveNumber;
  const master = new ModbusMaster(port);
  const poller = new Poller(port.clock, readerFor(master));
  poller.setRequests([
    { slave, object: '%MW', address: 0, count: Math.min(10, size.words), periodMs: 200 },
    { slave, object: '%M', address: 0, count: Math.min(16, size.bits), periodMs: 400 },
  ]);
  poller.setRunning(true);
  return () => {
    poller.setRunning(false);
    master.close();
  };
}
