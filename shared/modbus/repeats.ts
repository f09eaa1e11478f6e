import { sameBytes } from '../text/bytes';
import type { Frame, Message } from './frame';

/** A slave takes as long over the same request each time, give or take this. */
const JITTER_MS = 5;

/**
 * RTU has no transaction number, so a reply that a slave or a radio modem sends twice can pass for the
 * answer to the next request. This remembers enough to tell.
 */
export class RepeatWatch {
  private last: { request: Message; reply: Frame; afterMs: number } | undefined;
  private readonly repeaters = new Set<number>();
  private readonly trusted = new Set<number>();
  /** Slaves that have given the same reply to the same request, so whose pace has been checked. */
  private readonly steady = new Set<number>();

  /** @param windowMs how long after a reply its copy may come */
  constructor(private readonly windowMs: number) {}

  accepted(request: Message, reply: Frame, requestEndMs: number): void {
    if (
      this.last &&
      sameBytes(this.last.request.pdu, request.pdu) &&
      sameBytes(this.last.reply.bytes, reply.bytes)
    )
      this.steady.add(reply.slave);
    this.last = { request, reply, afterMs: reply.startMs - requestEndMs };
  }

  /** For a frame that nobody waits for: notes and says whether it repeats the last reply. */
  noteIfRepeat(frame: Frame): boolean {
    const repeat = this.last !== undefined && sameBytes(this.last.reply.bytes, frame.bytes);
    if (repeat) this.repeaters.add(frame.slave);
    return repeat;
  }

  /** Whether a fitting reply may be the last one again, so that it is worth waiting for another. */
  isDoubtful(request: Message, frame: Frame, requestEndMs: number): boolean {
    const { last } = this;
    if (
      !last ||
      !sameBytes(last.reply.bytes, frame.bytes) ||
      frame.startMs > last.reply.endMs + this.windowMs
    )
      return false;
    if (this.trusted.has(frame.slave) && !this.repeats(frame.slave)) return false;
    const afterMs = frame.startMs - requestEndMs;
    if (afterMs < 0 || !sameBytes(last.request.pdu, request.pdu)) return true;
    // An unchanged value looks just like a copy, so only its time can give a copy away.
    return !this.steady.has(frame.slave) && Math.abs(afterMs - last.afterMs) > JITTER_MS;
  }

  /** A doubtful reply had no successor: this slave is quick and its values are steady. */
  trust(slave: number): void {
    this.trusted.add(slave);
  }

  repeats(slave: number): boolean {
    return this.repeaters.has(slave);
  }
}
