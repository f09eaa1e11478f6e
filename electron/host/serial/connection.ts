import type { Signals } from '@shared/line/line';
import type { OpenPort } from './driver';
import { transferFor, type Transfer } from './transfer';

const WATCHDOG_MS = 200;
/** On Node 26, incoming data waits for some timer to fire (serialport/node-serialport#3148). */
const WAKE_UP_MS = 2;
/** `drain()` has no timeout of its own. */
const DRAIN_LIMIT_MS = 1000;
/** More than this waiting means that the port takes nothing, and what waits is no longer wanted. */
const MAX_WAITING_JOBS = 256;

function works(attempt: Promise<unknown>): Promise<boolean> {
  return attempt.then(
    () => true,
    () => false,
  );
}

/** One opening of a port, until it is closed or lost. Nothing queued here outlives it. */
export class Connection {
  private jobs: Promise<void> = Promise.resolve();
  private waiting = 0;
  private ended = false;
  private readonly timers: NodeJS.Timeout[] = [];
  private readonly transfer: Transfer;
  private onLost: (() => void) | undefined;

  private constructor(
    private readonly port: OpenPort,
    /** A pseudo-terminal has none, and refuses `set()` and `get()`. */
    readonly hasSignals: boolean,
    private readonly tellsSpeed: boolean,
  ) {
    this.transfer = transferFor(port);
  }

  static async over(port: OpenPort): Promise<Connection> {
    return new Connection(port, await works(port.get()), await works(port.getBaudRate()));
  }

  start(onData: (bytes: Uint8Array) => void, onLost: () => void): void {
    this.onLost = onLost;
    this.transfer.read(
      (bytes) => {
        if (!this.ended) onData(bytes);
      },
      () => this.lose(),
    );
    // A read may never learn that the adapter has gone, but any question to the driver does.
    if (!this.transfer.seesHangUp && (this.tellsSpeed || this.hasSignals)) {
      const probe = (): Promise<unknown> => (this.tellsSpeed ? this.port.getBaudRate() : this.port.get());
      this.timers.push(setInterval(() => void probe().catch(() => this.lose()), WATCHDOG_MS));
    }
    if (parseInt(process.versions.node) >= 26) this.timers.push(setInterval(() => undefined, WAKE_UP_MS));
  }

  write(bytes: Uint8Array): void {
    const rest = this.waiting === 0 && !this.ended ? this.transfer.writeNow(bytes) : bytes;
    if (rest.length > 0) this.enqueue(() => this.port.write(Buffer.from(rest)));
  }

  /** `set()` resets every flag that is left out, so all are given. */
  setSignals({ rts, dtr }: Signals): void {
    if (!this.hasSignals) return;
    this.enqueue(async () => {
      await this.drain();
      // Some drivers read the signals but cannot set them; the data still flows.
      await works(this.port.set({ rts, dtr, brk: false, cts: false, dsr: false }));
    });
  }

  async readCts(): Promise<boolean> {
    if (!this.hasSignals) return true;
    await this.jobs;
    return (await this.port.get().catch(() => ({ cts: false }))).cts;
  }

  async close(): Promise<void> {
    if (!this.ended) await this.drain();
    await this.end();
  }

  private async end(): Promise<void> {
    if (this.ended) return;
    this.ended = true;
    for (const timer of this.timers) clearInterval(timer);
    await works(this.port.close());
  }

  private lose(): void {
    if (this.ended) return;
    void this.end();
    this.onLost?.();
  }

  private async drain(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    await Promise.race([
      works(this.port.drain()),
      new Promise((resolve) => (timer = setTimeout(resolve, DRAIN_LIMIT_MS))),
    ]);
    clearTimeout(timer);
  }

  private enqueue(job: () => Promise<void>): void {
    if (++this.waiting > MAX_WAITING_JOBS) setImmediate(() => this.lose());
    this.jobs = this.jobs.then(async () => {
      if (!this.ended && !(await works(job()))) this.lose();
      this.waiting--;
    });
  }
}
