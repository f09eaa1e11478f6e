import type { Cancel } from './clock';

/** `character` is a parity or framing error; `overrun` means bytes before these were lost. */
export type CharacterFault = 'character' | 'overrun';

export interface Chunk {
  bytes: Uint8Array;
  /** When the last of them arrived. */
  atMs: number;
  fault?: CharacterFault;
}

export interface LineListener {
  /** Chunks bear no relation to frames. Their bytes are valid only during the call. */
  data(chunk: Chunk): void;
  /** The port has gone or come back. What was being sent or received is lost. */
  availability?(up: boolean): void;
}

export interface Signals {
  rts: boolean;
  dtr: boolean;
}

/** One end of a serial link: a real port, or a tap on the virtual line. */
export interface Line {
  readonly up: boolean;
  /** Bytes take their time on a wire. On a pseudo-terminal they do not. */
  readonly paced: boolean;
  /** False for a port without RTS, CTS and DTR. */
  readonly hasSignals?: boolean;
  /** Starts sending at once. While the line is down, bytes are dropped and never sent later. */
  write(bytes: Uint8Array): void;
  /** Takes effect after the bytes already written have left. */
  setSignals(signals: Partial<Signals>): void;
  /** A port without control signals reads as clear to send. */
  readCts(done: (cts: boolean) => void): void;
  listen(listener: LineListener): Cancel;
}
