import type { MessageEnd } from '../character/messages';
import type { Protocol } from '../config/channel';
import type { PollResult } from '../cpu/poller';
import type { LineFormat } from '../line/format';

/** Where the virtual CPU's port is: on the virtual line, or on one of the PC's serial ports. */
export type Target = { line: 'virtual' } | { line: 'serial'; path: string };

export interface Notice {
  id: string;
  severity: 'error' | 'warning' | 'info';
  message: string;
}

export interface OnlineStatus {
  target: Target;
  format: LineFormat;
  protocol: Protocol;
  /** False while the port is unplugged. */
  up: boolean;
  /** Bytes passed in the last moment: the SER COM LED. */
  active: boolean;
  polling: boolean;
  notices: Notice[];
}

export interface MemoryWindow {
  object: '%M' | '%MW';
  start: number;
  count: number;
}

export interface TerminalEntry {
  id: number;
  epochMs: number;
  direction: 'sent' | 'received';
  hex: string;
  end?: MessageEnd;
  endCode?: number;
  error?: string;
}

/** What a screen shows while online. Each part is sent when it changes. */
export interface Live {
  status: OnlineStatus | null;
  counters: Record<string, number>;
  polls: PollResult[];
  memory: (MemoryWindow & { values: number[] }) | null;
  /** Hex of the characters received since the last message ended. */
  unfinished: string;
}

export const OFFLINE: Live = { status: null, counters: {}, polls: [], memory: null, unfinished: '' };

/** What is only ever added to, and so is sent once. */
export interface Appended {
  terminal: TerminalEntry[];
}

export const MAX_TERMINAL_ENTRIES = 2000;

/** `serialport` reports no parity, framing or overrun error, so on a real port these stay at 0 whatever happens. */
export const UNMEASURED_ON_SERIAL: readonly string[] = ['busCharacterOverruns', 'receptionErrors'];
