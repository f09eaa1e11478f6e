export type Cancel = () => void;

/** The core's only source of time. Milliseconds, with fractions, from an arbitrary start. */
export interface Clock {
  now(): number;
  /**
   * Calls `action` at `timeMs` or later, never sooner and never from inside this call.
   * `precise` asks for a small fraction of a millisecond, which costs a real clock more.
   */
  at(timeMs: number, action: () => void, precise?: boolean): Cancel;
}

/** One pending action at most: setting it again replaces the last. */
export class Alarm {
  private cancel: Cancel | undefined;

  constructor(private readonly clock: Clock) {}

  set(timeMs: number, action: () => void, precise = false): void {
    this.clear();
    this.cancel = this.clock.at(timeMs, action, precise);
  }

  clear(): void {
    this.cancel?.();
    this.cancel = undefined;
  }
}
