import { stat } from 'node:fs/promises';
import type { Cancel } from '@shared/line/clock';
import { describeFormat, type LineFormat } from '@shared/line/format';
import type { Line, LineListener, Signals } from '@shared/line/line';
import { systemClock } from '../clocks';
import { Connection } from './connection';
import { systemDriver, type Driver, type ListedPort } from './driver';
import { findAgain, identify } from './port-list';

const RETRY_MS = 300;
/** Listing ports starts a program on Linux, so it is done only for a while after /dev has changed. */
const LOOKS_AFTER_CHANGE = 10;

/** A real port. When it is unplugged it waits for the same adapter, and opens it again. */
export class SerialLine implements Line {
  paced = false;
  hasSignals = false;
  private connection: Connection | undefined;
  private readonly listeners = new Set<LineListener>();
  private retry: NodeJS.Timeout | undefined;
  private closed = false;
  private devChangedMs = 0;
  private looksLeft = 0;

  private constructor(
    /** May change after a replug. */
    public path: string,
    private format: LineFormat,
    private signals: Signals,
    private readonly adapter: ListedPort | undefined,
    private readonly driver: Driver,
  ) {}

  /** Rejects with a PortError. */
  static async open(
    path: string,
    format: LineFormat,
    { rts, dtr }: Signals,
    driver = systemDriver,
  ): Promise<SerialLine> {
    const line = new SerialLine(path, format, { rts, dtr }, await identify(path, driver), driver);
    await line.connect(path);
    return line;
  }

  get up(): boolean {
    return this.connection !== undefined;
  }

  write(bytes: Uint8Array): void {
    this.connection?.write(bytes);
  }

  setSignals(signals: Partial<Signals>): void {
    this.signals = { ...this.signals, ...signals };
    this.connection?.setSignals(this.signals);
  }

  readCts(done: (cts: boolean) => void): void {
    void (this.connection?.readCts() ?? Promise.resolve(false)).then(done);
  }

  listen(listener: LineListener): Cancel {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** `serialport` can change only the speed of an open port, so it is opened again. */
  async tune(format: LineFormat): Promise<void> {
    const { connection } = this;
    if (!connection || describeFormat(format) === describeFormat(this.format)) return;
    this.format = format;
    await connection.close();
    await this.connect(this.path);
  }

  async close(): Promise<void> {
    const { connection } = this;
    this.closed = true;
    this.connection = undefined;
    this.listeners.clear();
    clearTimeout(this.retry);
    await connection?.close();
  }

  private async connect(path: string): Promise<void> {
    const connection = await Connection.over(await this.driver.open(path, this.format));
    if (this.closed) return connection.close();
    this.path = path;
    this.connection = connection;
    this.hasSignals = connection.hasSignals;
    // Windows' virtual port pairs have signals but no wire, and no USB vendor.
    this.paced =
      connection.hasSignals && (process.platform !== 'win32' || this.adapter?.vendorId !== undefined);
    connection.setSignals(this.signals);
    connection.start(
      (bytes) => {
        const chunk = { bytes, atMs: systemClock.now() };
        for (const listener of this.listeners) listener.data(chunk);
      },
      () => {
        this.connection = undefined;
        this.looksLeft = LOOKS_AFTER_CHANGE;
        this.announce();
        this.retryLater();
      },
    );
  }

  private announce(): void {
    for (const listener of this.listeners) listener.availability?.(this.up);
  }

  private retryLater(): void {
    if (!this.closed) this.retry = setTimeout(() => void this.reconnect(), RETRY_MS);
  }

  private async reconnect(): Promise<void> {
    const path = await this.findPath();
    if (path !== undefined && !this.closed) await this.connect(path).catch(() => undefined);
    if (this.up) this.announce();
    else this.retryLater();
  }

  /** With a serial number, another adapter that takes the old name is left alone: it may lead to another machine. */
  private async findPath(): Promise<string | undefined> {
    if (!this.adapter?.serialNumber) return this.path;
    if (process.platform === 'linux' && this.driver === systemDriver) {
      const changedMs = (await stat('/dev')).mtimeMs;
      if (changedMs !== this.devChangedMs) this.looksLeft = LOOKS_AFTER_CHANGE;
      this.devChangedMs = changedMs;
      if (this.looksLeft <= 0) return undefined;
    }
    const path = await findAgain(this.adapter, this.driver);
    if (path === undefined) this.looksLeft--;
    return path;
  }
}
