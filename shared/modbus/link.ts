import { frameDelayMs } from '../config/channel';
import { Alarm, type Cancel } from '../line/clock';
import { Counters } from '../line/counters';
import type { Chunk } from '../line/line';
import type { Port } from '../line/port';
import { Transmitter, type SendFailure, type SendResult } from '../line/transmitter';
import { isHarmless } from './codes';
import { countersForJunk, MODBUS_COUNTERS, type ModbusCounter } from './counters';
import type { Dialogue } from './dialogue';
import { EchoDetector } from './echo';
import { frameToSend } from './spoil';
import { framingOf, type Direction, type Frame, type Junk, type Message, type Piece } from './frame';
import { Receiver } from './receiver';

/** Why a good frame was not used. */
export type Remark = 'echo' | 'late' | 'repeated' | 'unexpected';

/** One thing that passed on the line, and what it did to the counters. */
export interface Passage {
  piece: Piece;
  sent: boolean;
  direction?: Direction;
  remark?: Remark;
  raised: ModbusCounter[];
  /** The observer has seen it, so must be told of any change. */
  observed?: boolean;
  /** The observer's own number for it. */
  id?: number;
}

/** What a master or a slave does with the line's events. */
export interface Station {
  frame(frame: Frame, direction: Direction, passage: Passage): void;
  junk(junk: Junk): void;
  /** All that has arrived so far has been passed on, or is held as an unfinished frame. */
  settled?(): void;
  lineDown?(): void;
}

export interface Outgoing {
  message: Message;
  direction: Direction;
  notBeforeMs: number;
  giveUpMs: number;
  done(result: SendResult, passage?: Passage): void;
}

/** Frames in and out of one port: framing, echoes, the silence before sending, and the bus counters. */
export class ModbusLink {
  readonly counters = new Counters(MODBUS_COUNTERS);
  readonly receiver: Receiver;
  readonly echo: EchoDetector;
  /** Why the last frame could not be sent; cleared by the next that is. */
  sendFailure: SendFailure | undefined;

  private readonly transmitter: Transmitter;
  private readonly alarm: Alarm;
  private readonly unlisten: Cancel;
  private readonly queue: Outgoing[] = [];
  private alarmMs: number | undefined;
  private awaitingCts = false;
  private sentDirection: Direction | undefined;
  private sendingUntilMs = -Infinity;

  constructor(
    private readonly port: Port,
    private readonly dialogue: Dialogue,
    private readonly station: Station,
  ) {
    this.alarm = new Alarm(port.clock);
    this.transmitter = new Transmitter(port);
    this.receiver = new Receiver(
      port,
      dialogue,
      (piece) => this.receive(piece),
      () => {
        station.settled?.();
        this.pump();
      },
    );
    this.echo = new EchoDetector(port, 2 * this.receiver.silenceMs);
    this.unlisten = port.line.listen({
      data: (chunk) => this.receiver.push(this.overrun(chunk)),
      availability: (up) => {
        if (!up) this.lineDown();
      },
    });
  }

  get queued(): number {
    return this.queue.length;
  }

  /** The end of the last character on the line, sent or received. */
  get busyUntilMs(): number {
    return Math.max(this.receiver.lastByteMs, this.sendingUntilMs);
  }

  /** For a link that takes over a line that was in use. */
  holdUntil(timeMs: number): void {
    this.sendingUntilMs = timeMs;
  }

  send(outgoing: Outgoing): void {
    const { faults, clock } = this.port;
    if (faults?.strikes('delay')) {
      outgoing.notBeforeMs = Math.max(outgoing.notBeforeMs, clock.now()) + faults.fault.delayMs;
      outgoing.giveUpMs += faults.fault.delayMs;
    }
    this.queue.push(outgoing);
    // Through the clock, because this may be called from inside the framer.
    if (this.queue.length === 1) this.pumpAt(this.readyMs(outgoing));
  }

  /** Takes back a frame that has not left yet; its `done` is not called. */
  withdraw(outgoing: Outgoing): void {
    const index = this.queue.indexOf(outgoing);
    if (index < 0) return;
    this.queue.splice(index, 1);
    if (index === 0 && this.awaitingCts) this.abortHandshake();
  }

  /** Raises counters, and notes on the passage that it was the cause. */
  count(passage: Passage | undefined, ...keys: ModbusCounter[]): void {
    for (const key of keys) this.counters.raise(key);
    passage?.raised.push(...keys);
    if (passage?.observed) this.observe(passage);
  }

  observe(passage: Passage): void {
    passage.observed = true;
    this.port.observe?.(passage);
  }

  /** Bytes still held are counted first, so that the counters cover all that was received. */
  close(): void {
    this.unlisten();
    this.receiver.flush();
    this.queue.length = 0;
    this.alarmMs = undefined;
    this.alarm.clear();
    this.abortHandshake();
  }

  /** An injected overrun strikes at the start of a frame. */
  private overrun(chunk: Chunk): Chunk {
    const first = chunk.atMs - this.receiver.lastByteMs > frameDelayMs(this.port.channel);
    return first && this.port.faults?.strikes('overrun') ? { ...chunk, fault: 'overrun' } : chunk;
  }

  private receive(piece: Piece): void {
    const passage: Passage = { piece, sent: false, raised: [] };
    if (piece.kind === 'junk') {
      this.count(passage, ...countersForJunk(piece));
      this.station.junk(piece);
    } else if (this.echo.isEcho(piece)) {
      if (this.port.adapter.echo) return;
      passage.remark = 'echo';
      passage.direction = this.sentDirection;
      this.count(passage, 'busMessages');
    } else {
      // Without a wire, a peer's frame shows that ours is out, however soon it comes.
      if (!this.port.line.paced) this.sendingUntilMs = Math.min(this.sendingUntilMs, piece.endMs);
      passage.direction = this.dialogue.hear(piece);
      this.count(passage, 'busMessages');
      this.station.frame(piece, passage.direction, passage);
    }
    this.observe(passage);
  }

  private readyMs({ notBeforeMs }: Outgoing): number {
    return Math.max(notBeforeMs, this.busyUntilMs + frameDelayMs(this.port.channel));
  }

  private pumpAt(timeMs: number): void {
    if (timeMs !== this.alarmMs) {
      this.alarmMs = timeMs;
      this.alarm.set(
        timeMs,
        () => {
          this.alarmMs = undefined;
          this.pump();
        },
        true,
      );
    }
  }

  private pump(): void {
    const next = this.queue[0];
    if (!next || this.awaitingCts) return;
    const now = this.port.clock.now();
    const readyMs = this.readyMs(next);
    const impatient = now >= next.giveUpMs;
    const forbidden = next.direction === 'request' && this.port.readOnly?.() && !isHarmless(next.message.pdu);
    if (forbidden) this.finish(next, { kind: 'not-sent', cause: 'read-only' });
    else if (!this.port.line.up) this.finish(next, { kind: 'not-sent', cause: 'line-down' });
    else if (now >= readyMs && (impatient || this.receiver.heldSinceMs === undefined)) this.transmit(next);
    else if (impatient) this.finish(next, { kind: 'not-sent', cause: 'line-busy' });
    else this.pumpAt(now < readyMs ? Math.min(readyMs, next.giveUpMs) : next.giveUpMs);
  }

  private transmit(outgoing: Outgoing): void {
    const { message, direction } = outgoing;
    const frame = frameToSend(message, direction, framingOf(this.port.channel), this.port.faults);
    this.awaitingCts = true;
    this.transmitter.send(frame.bytes, (result) => {
      // What came before this frame cannot be part of the answer to it.
      this.receiver.flush();
      this.awaitingCts = false;
      if (result.kind === 'not-sent') {
        this.finish(outgoing, result);
        return;
      }
      const piece: Piece = { ...frame, startMs: result.startMs, endMs: result.endMs };
      this.sentDirection = direction;
      const passage = { piece, sent: true, direction, raised: [] };
      this.sendingUntilMs = result.endMs;
      this.echo.sent(piece);
      this.dialogue.note(message, direction);
      this.observe(passage);
      this.finish(outgoing, result, passage);
    });
  }

  private finish(outgoing: Outgoing, result: SendResult, passage?: Passage): void {
    this.queue.shift();
    this.sendFailure = result.kind === 'not-sent' ? result.cause : undefined;
    if (this.queue[0]) this.pumpAt(this.readyMs(this.queue[0]));
    outgoing.done(result, passage);
  }

  private abortHandshake(): void {
    this.awaitingCts = false;
    this.transmitter.abort();
  }

  private lineDown(): void {
    this.receiver.flush();
    this.abortHandshake();
    this.station.lineDown?.();
    for (const outgoing of this.queue.splice(0)) outgoing.done({ kind: 'not-sent', cause: 'line-down' });
  }
}
