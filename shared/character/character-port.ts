import { Alarm, type Cancel } from '../line/clock';
import { Counters } from '../line/counters';
import type { Chunk } from '../line/line';
import type { Port } from '../line/port';
import { Transmitter, type SendFailure, type SendResult } from '../line/transmitter';
import { MessageCutter, type ReceivedMessage } from './messages';
import { ReceiveBuffer } from './receive-buffer';

/** In the order of %MW0.0.0.4 and .5. */
export const CHARACTER_COUNTERS = ['transmissionErrors', 'receptionErrors'] as const;
export type CharacterCounter = (typeof CHARACTER_COUNTERS)[number];

const MAX_WAITING_MESSAGES = 16;

interface Outgoing {
  bytes: Uint8Array;
  done: (result: SendResult) => void;
}

/** Character mode, in full duplex: receiving never waits for sending. */
export class CharacterPort {
  readonly counters = new Counters(CHARACTER_COUNTERS);
  readonly cutter: MessageCutter;
  readonly buffer = new ReceiveBuffer();
  /** Why the last message could not be sent; cleared by the next that is. */
  sendFailure: SendFailure | undefined;
  onSent: ((bytes: Uint8Array, result: SendResult) => void) | undefined;

  private readonly transmitter: Transmitter;
  private readonly alarm: Alarm;
  private readonly unlisten: Cancel;
  private readonly queue: Outgoing[] = [];
  private busy = false;
  private awaitingCts: Outgoing | undefined;
  private echo: number[] = [];
  private echoUntilMs = 0;

  constructor(
    private readonly port: Port,
    onMessage: (message: ReceivedMessage) => void,
  ) {
    this.cutter = new MessageCutter(port, (message) => {
      onMessage(message);
      if (message.end === 'silence') this.buffer.markSilence();
    });
    this.transmitter = new Transmitter(port);
    this.alarm = new Alarm(port.clock);
    this.unlisten = port.line.listen({
      data: (chunk) => this.receive(chunk),
      availability: (up) => {
        if (!up) this.dropWaiting();
      },
    });
  }

  get full(): boolean {
    return this.queue.length >= MAX_WAITING_MESSAGES;
  }

  /** Cancelling takes back a message that has not begun to leave; its `done` is then not called. */
  send(bytes: Uint8Array, done: (result: SendResult) => void): Cancel {
    const outgoing = { bytes, done };
    if (this.port.readOnly?.()) this.report(outgoing, { kind: 'not-sent', cause: 'read-only' });
    else this.queue.push(outgoing);
    this.sendNext();
    return () => {
      const index = this.queue.indexOf(outgoing);
      if (index >= 0) this.queue.splice(index, 1);
      if (this.awaitingCts !== outgoing) return;
      this.transmitter.abort();
      this.awaitingCts = undefined;
      this.busy = false;
      this.sendNext();
    };
  }

  close(): void {
    this.unlisten();
    this.cutter.stop();
    this.dropWaiting();
  }

  private receive({ bytes, atMs, fault }: Chunk): void {
    if (atMs > this.echoUntilMs) this.echo = [];
    for (const byte of bytes) {
      if (byte === this.echo[0]) this.echo.shift();
      else {
        const faulty = fault !== undefined || (this.port.faults?.strikes('overrun') ?? false);
        if (faulty) this.counters.raise('receptionErrors');
        this.cutter.push(byte, atMs, faulty);
        this.buffer.push(byte, faulty);
      }
    }
  }

  private sendNext(): void {
    const next = this.queue[0];
    if (!next || this.busy) return;
    this.busy = true;
    this.awaitingCts = next;
    this.transmitter.send(next.bytes, (result) => {
      this.awaitingCts = undefined;
      this.queue.shift();
      this.report(next, result);
      this.alarm.set(result.kind === 'sent' ? result.endMs : this.port.clock.now(), () => {
        this.busy = false;
        this.sendNext();
      });
    });
  }

  private report({ bytes, done }: Outgoing, result: SendResult): void {
    this.sendFailure = result.kind === 'sent' ? undefined : result.cause;
    if (result.kind === 'sent') {
      const { echo, latencyMs } = this.port.adapter;
      if (result.startMs > this.echoUntilMs) this.echo = [];
      if (echo) this.echo.push(...bytes);
      this.echoUntilMs = result.endMs + 2 * latencyMs + 1;
    } else if (result.cause !== 'read-only') this.counters.raise('transmissionErrors');
    this.onSent?.(bytes, result);
    done(result);
  }

  private dropWaiting(): void {
    this.transmitter.abort();
    this.alarm.clear();
    this.busy = false;
    for (const outgoing of this.queue.splice(0))
      this.report(outgoing, { kind: 'not-sent', cause: 'line-down' });
  }
}
