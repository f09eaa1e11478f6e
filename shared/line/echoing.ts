import type { Cancel } from './clock';
import { characterMs } from './format';
import type { Line, LineListener, Signals } from './line';
import type { Port } from './port';

/** A line that, under the echo fault, hands back what is written, as some adapters do. */
export class EchoingLine implements Line {
  private readonly listeners = new Set<LineListener>();

  constructor(private readonly port: Port) {}

  get up(): boolean {
    return this.port.line.up;
  }

  get paced(): boolean {
    return this.port.line.paced;
  }

  get hasSignals(): boolean | undefined {
    return this.port.line.hasSignals;
  }

  write(bytes: Uint8Array): void {
    const { line, clock, channel, faults } = this.port;
    line.write(bytes);
    if (!faults?.strikes('echo')) return;
    clock.at(clock.now() + (line.paced ? bytes.length * characterMs(channel) : 0), () => {
      for (const listener of this.listeners) listener.data({ bytes, atMs: clock.now() });
    });
  }

  setSignals(signals: Partial<Signals>): void {
    this.port.line.setSignals(signals);
  }

  readCts(done: (cts: boolean) => void): void {
    this.port.line.readCts(done);
  }

  listen(listener: LineListener): Cancel {
    const unlisten = this.port.line.listen(listener);
    this.listeners.add(listener);
    return () => {
      unlisten();
      this.listeners.delete(listener);
    };
  }
}
