import { sameBytes } from '../text/bytes';
import type { Frame, Message } from './frame';

/**
 * RTU has no transaction number, so a reply that a slave or a radio modem sends twice can pass for the
 * answer to the next request. This remembers enough to tell.
 */
export class RepeatWatch {
  private last: { request: Message; reply: Frame } | undefined;
  private readonly repeaters = new Set<number>();
  private readonly trusted = new Set<number>();

  /** @param windowMs how long after a reply its copy may come */
  constructor(private readonly windowMs: number) {}

  accepted(request: Message, reply: Frame): void {
    this.last = { request, reply };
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
    return frame.startMs < requestEndMs || !sameBytes(last.request.pdu, request.pdu);
  }

  /** A doubtful reply had no successor: this slave is quick and its values are steady. */
  trust(slave: number): void {
    this.trusted.add(slave);
  }

  repeats(slave: number): boolean {
    return this.repeaters.has(slave);
  }
}
