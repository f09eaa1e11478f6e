import { frameDelayMs } from '../config/channel';
import { Alarm } from '../line/clock';
import { characterMs } from '../line/format';
import type { Chunk } from '../line/line';
import type { Port } from '../line/port';
import { ASCII_CHARACTER_GAP_MS, AsciiFramer } from './ascii-framer';
import type { Dialogue } from './dialogue';
import { framingOf, type Framer, type Piece } from './frame';
import { RtuFramer } from './rtu-framer';

/** A framer, and the timer that tells it when the line has fallen silent. */
export class Receiver {
  lastByteMs = -Infinity;
  /** A byte is stamped at its end, so a character's time comes on top of the silence itself. */
  readonly silenceMs: number;
  private readonly framer: Framer;
  private readonly ascii: boolean;
  private readonly alarm: Alarm;
  private alarmMs = Infinity;

  /** @param settled called after each read and each silence, once the pieces they complete are out */
  constructor(
    { clock, channel, adapter }: Omit<Port, 'line'>,
    dialogue: Dialogue,
    emit: (piece: Piece) => void,
    private readonly settled: () => void,
  ) {
    this.ascii = framingOf(channel) === 'ascii';
    this.framer = this.ascii ? new AsciiFramer(emit) : new RtuFramer(dialogue, emit);
    this.silenceMs = frameDelayMs(channel) + characterMs(channel) + adapter.latencyMs;
    this.alarm = new Alarm(clock);
  }

  get heldSinceMs(): number | undefined {
    return this.framer.heldSinceMs;
  }

  push(chunk: Chunk): void {
    this.lastByteMs = chunk.atMs;
    this.framer.push(chunk);
    // A later deadline is picked up when the alarm rings, which saves a timer for every read.
    if (this.deadlineMs() < this.alarmMs) this.arm();
    this.settled();
  }

  flush(): void {
    this.stop();
    this.framer.expire();
  }

  stop(): void {
    this.alarm.clear();
    this.alarmMs = Infinity;
  }

  private deadlineMs(): number {
    const patient = this.ascii && this.heldSinceMs !== undefined;
    return this.lastByteMs + this.silenceMs + (patient ? ASCII_CHARACTER_GAP_MS : 0);
  }

  private arm(): void {
    this.alarmMs = this.deadlineMs();
    this.alarm.set(this.alarmMs, () => {
      if (this.deadlineMs() > this.alarmMs) {
        this.arm();
        return;
      }
      this.flush();
      this.settled();
    });
  }
}
