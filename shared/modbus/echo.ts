import { characterMs } from '../line/format';
import type { Port } from '../line/port';
import { sameBytes } from '../text/bytes';
import { repliesInKind } from './dialogue';
import type { Frame, Span } from './frame';

/** This many copies in a row, with never a frame that was not copied, look like an echo and not like a peer. */
const SUSPICIOUS_COPIES = 20;

/** Tells a station's own frames, handed back by its adapter, from those of its peers. */
export class EchoDetector {
  /** The adapter seems to echo. Stays set, so that it can be suggested to the user. */
  suspected = false;
  /** The last frame that could tell came back. */
  private echoing = false;
  private everSilent = false;
  private copies = 0;
  private awaited: Span[] = [];

  constructor(
    private readonly port: Port,
    private readonly graceMs: number,
  ) {}

  sent(span: Span): void {
    this.forgetBefore(span.startMs);
    this.awaited.push(span);
  }

  isEcho(frame: Frame): boolean {
    this.forgetBefore(frame.startMs);
    const index = this.awaited.findIndex((span) => sameBytes(span.bytes, frame.bytes));
    const own = this.awaited[index];
    if (!own) {
      if (this.awaited.length > 0) this.everSilent = true;
      return false;
    }
    this.awaited.splice(0, index + 1);
    // No peer can hear a frame and repeat it in less than twice its time on the wire.
    const tooSoon =
      this.port.line.paced && frame.endMs < 2 * own.endMs - own.startMs - characterMs(this.port.channel);
    if (tooSoon || !repliesInKind(frame.pdu)) this.echoing = true;
    if (this.echoing || (!this.everSilent && ++this.copies >= SUSPICIOUS_COPIES)) this.suspected = true;
    return this.echoing || this.port.adapter.echo;
  }

  private forgetBefore(timeMs: number): void {
    while (this.awaited[0] && this.awaited[0].endMs + this.graceMs < timeMs) {
      this.awaited.shift();
      this.echoing = false;
      this.everSilent = true;
    }
  }
}
