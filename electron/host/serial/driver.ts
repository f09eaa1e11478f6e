import { readFile, stat } from 'node:fs/promises';
import type { LineFormat } from '@shared/line/format';
import { explainOpenFailure, portError } from './port-errors';

export interface ListedPort {
  path: string;
  manufacturer?: string;
  serialNumber?: string;
  pnpId?: string;
  vendorId?: string;
}

/** The package's own types for this do not resolve through its `exports`. */
interface Binding {
  list(): Promise<ListedPort[]>;
  open(options: object): Promise<OpenPort>;
}

/**
 * An open port of `serialport`'s binding. Its stream class is not used: that one queues writes across a
 * close, and sends them when the port opens again.
 */
export interface OpenPort {
  /** These two exist on Linux and macOS. */
  readonly fd?: number | null;
  readonly poller?: { once(event: 'readable', listener: (failure?: Error | null) => void): unknown };
  read(buffer: Buffer, offset: number, length: number): Promise<{ bytesRead: number }>;
  write(buffer: Buffer): Promise<void>;
  set(flags: { rts: boolean; dtr: boolean; brk: boolean; cts: boolean; dsr: boolean }): Promise<void>;
  get(): Promise<{ cts: boolean }>;
  getBaudRate(): Promise<unknown>;
  drain(): Promise<void>;
  close(): Promise<void>;
}

export interface Driver {
  list(): Promise<ListedPort[]>;
  /** Rejects with a PortError. */
  open(path: string, format: LineFormat): Promise<OpenPort>;
}

/** Loaded on first use, so that starting up and the virtual line never wait for native code. */
async function binding(): Promise<Binding> {
  return (await import('serialport')).SerialPort.binding as Binding;
}

/** A refused second open still changes the first user's speed, so on Linux the lock is looked up instead. */
async function isLocked(device: number, inode: number): Promise<boolean> {
  const locks = await readFile('/proc/locks', 'utf8').catch(() => '');
  const major = (device >> 8) & 0xfff;
  const minor = (device & 0xff) | ((device >> 12) & 0xfff00);
  const id = `${[major, minor].map((part) => part.toString(16).padStart(2, '0')).join(':')}:${inode}`;
  return locks.split('\n').some((line) => line.includes(' FLOCK ') && line.includes(` ${id} `));
}

/** A typed path must never make the host read or write an ordinary file. */
async function refuseUnlessFreeDevice(path: string): Promise<void> {
  if (process.platform === 'win32') {
    if (!/^(\\\\\.\\)?(COM\d+|CNC[AB]\d+)$/i.test(path)) throw portError(path, 'not-serial');
    return;
  }
  const stats = await stat(path);
  if (!stats.isCharacterDevice()) throw portError(path, 'not-serial');
  if (process.platform === 'linux' && (await isLocked(stats.dev, stats.ino))) throw portError(path, 'busy');
}

export const systemDriver: Driver = {
  list: async () => (await binding()).list(),
  async open(path, { baud, dataBits, parity, stopBits }) {
    try {
      await refuseUnlessFreeDevice(path);
      const name = path.replace(/^\\\\\.\\/, '');
      return await (
        await binding()
      ).open({ path: name, baudRate: baud, dataBits, parity, stopBits, rtscts: false, lock: true });
    } catch (failure) {
      throw explainOpenFailure(path, failure);
    }
  },
};
