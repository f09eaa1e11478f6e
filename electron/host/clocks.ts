import type { Cancel, Clock } from '@shared/line/clock';
import { VirtualClock } from '@shared/line/virtual-clock';

/** Node's timers are good to about this; the rest of a precise wait is slept, which does not use the CPU. */
const COARSE_MS = 1.5;
/** The event loop runs once more this long before the end, so that bytes that came meanwhile are seen. */
const LAST_LOOK_MS = 0.35;
/** The kernel wakes a sleeper about this late. */
const WAKE_MS = 0.07;
/** A timer this late means that the process stood still, and bytes may be waiting to be read. */
const STALL_MS = 5;
const CATCH_UP_MS = 3;

const sleeper = new Int32Array(new SharedArrayBuffer(4));

/** The clock for a real port. */
export const systemClock: Clock = {
  now: () => performance.now(),
  at(timeMs, action, precise = false) {
    let timeout: NodeJS.Timeout | undefined;
    let immediate: NodeJS.Immediate | undefined;
    let caughtUp = false;
    const wait = (): void => {
      const leftMs = timeMs - performance.now();
      if (precise && leftMs < COARSE_MS + 1) immediate = setImmediate(slice);
      else
        timeout = setTimeout(
          check,
          precise ? Math.floor(leftMs - COARSE_MS) : Math.ceil(Math.max(0, leftMs)),
        );
    };
    const slice = (): void => {
      const leftMs = timeMs - performance.now();
      if (leftMs > WAKE_MS)
        Atomics.wait(sleeper, 0, 0, leftMs - (leftMs > 2 * LAST_LOOK_MS ? LAST_LOOK_MS : WAKE_MS));
      while (leftMs <= 2 * LAST_LOOK_MS && performance.now() < timeMs);
      check();
    };
    const check = (): void => {
      const lateMs = performance.now() - timeMs;
      if (lateMs < 0) wait();
      else if (lateMs > STALL_MS && !precise && !caughtUp) {
        // Timers run before reads, so a silence or a timeout would otherwise be seen where there was none.
        caughtUp = true;
        timeout = setTimeout(check, CATCH_UP_MS);
      } else action();
    };
    wait();
    return () => {
      clearTimeout(timeout);
      clearImmediate(immediate);
    };
  },
};

const MIN_STEP_MS = 10;
const MAX_WORK_MS = 25;
/** After the PC has slept, the virtual line goes on where it stopped. */
const MAX_STEP_MS = 1000;

/** Virtual time that keeps up with real time, so the virtual line is exact whatever Node's timers do. */
export class PacedClock implements Clock {
  private readonly virtual = new VirtualClock();
  private realMs = performance.now();
  private readonly timer = setInterval(() => this.catchUp(), MIN_STEP_MS);

  now(): number {
    return this.virtual.now();
  }

  at(timeMs: number, action: () => void): Cancel {
    return this.virtual.at(timeMs, action);
  }

  stop(): void {
    clearInterval(this.timer);
  }

  private catchUp(): void {
    const stepMs = performance.now() - this.realMs;
    this.realMs += stepMs;
    // Under a heavy program virtual time falls behind, and the thread stays free.
    for (
      let leftMs = Math.min(stepMs, MAX_STEP_MS);
      leftMs > 0 && performance.now() - this.realMs < MAX_WORK_MS;
      leftMs--
    ) {
      this.virtual.advance(Math.min(1, leftMs));
    }
  }
}
