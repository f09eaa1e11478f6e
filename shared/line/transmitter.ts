import type { Channel } from '../config/channel';
import { Alarm, type Clock } from './clock';
import type { Injector } from './faults';
import { characterMs } from './format';
import type { Line } from './line';
import type { Port } from './port';

export type SendFailure = 'no-cts' | 'line-down' | 'line-busy' | 'injected' | 'read-only';
export type SendResult =
  { kind: 'sent'; startMs: number; endMs: number } | { kind: 'not-sent'; cause: SendFailure };

export const SEND_FAILURES: Record<SendFailure, string> = {
  'no-cts': 'Nothing was sent: CTS did not rise within the RTS/CTS delay. Check the cable, or choose RX/TX.',
  'read-only': 'Nothing was sent: Read-only is on.',
  injected: 'Nothing was sent: the silence fault is being injected.',
  'line-down': 'Nothing was sent: the serial port is unplugged.',
  'line-busy':
    'Nothing was sent: the line never fell silent. Look for another master, or a device that babbles.',
};

const CTS_POLL_MS = 2;

/** Puts one message at a time on a line, with the RTS/CTS handshake when the channel has it. */
export class Transmitter {
  private readonly alarm: Alarm;
  private readonly handshake: boolean;
  /** Changes on every send and abort, so that a slow CTS reading cannot revive an old message. */
  private turn = 0;

  private readonly line: Line;
  private readonly clock: Clock;
  private readonly channel: Channel;
  private readonly faults: Injector | undefined;

  constructor({ line, clock, channel, faults }: Port) {
    this.line = line;
    this.clock = clock;
    this.channel = channel;
    this.faults = faults;
    this.alarm = new Alarm(clock);
    this.handshake = channel.signals === 'rts-cts';
    this.release();
  }

  /** `done` is called as the first character leaves, or when it is certain that none will. */
  send(bytes: Uint8Array, done: (result: SendResult) => void): void {
    const turn = ++this.turn;
    this.alarm.clear();
    if (!this.line.up || this.faults?.strikes('silence')) {
      done({ kind: 'not-sent', cause: this.line.up ? 'injected' : 'line-down' });
      return;
    }
    if (this.handshake) this.line.setSignals({ rts: true });
    if (!this.handshake || this.channel.rtsCtsDelayMs === 0) {
      done(this.write(bytes));
      return;
    }
    const deadlineMs = this.clock.now() + this.channel.rtsCtsDelayMs;
    const withheld = this.faults?.strikes('no-cts');
    const poll = (): void => {
      this.line.readCts((cts) => {
        if (turn !== this.turn) return;
        if (cts && !withheld) done(this.write(bytes));
        else if (this.clock.now() < deadlineMs)
          this.alarm.set(Math.min(deadlineMs, this.clock.now() + CTS_POLL_MS), poll);
        else {
          this.release();
          done({ kind: 'not-sent', cause: 'no-cts' });
        }
      });
    };
    poll();
  }

  /** Forgets a message that still waits for CTS; its `done` is not called. */
  abort(): void {
    this.turn++;
    this.alarm.clear();
    this.release();
  }

  private write(bytes: Uint8Array): SendResult {
    const startMs = this.clock.now();
    const endMs = startMs + bytes.length * characterMs(this.channel);
    this.line.write(bytes);
    if (this.handshake) this.alarm.set(endMs, () => this.release());
    return { kind: 'sent', startMs, endMs };
  }

  private release(): void {
    if (this.handshake) this.line.setSignals({ rts: false });
  }
}
