import type { Counters } from '../line/counters';
import { u16, wordBytes } from '../text/bytes';
import { DIAGNOSTIC, EXCEPTION, FUNCTION } from './codes';
import { MODBUS_COUNTERS, type ModbusCounter } from './counters';
import type { Served } from './data-services';

/** The bytes of the event log that function 0C returns. */
export const EVENT = {
  received: 0x80,
  sent: 0x40,
  enteredListenOnly: 0x04,
  restart: 0x00,
  // Flags on `received`; `listenOnly` goes on `sent` too.
  error: 0x02,
  overrun: 0x10,
  listenOnly: 0x20,
  broadcast: 0x40,
} as const;

/** The flag on a `sent` event, by exception code. */
const EXCEPTION_EVENTS: Record<number, number> = {
  1: 0x01,
  2: 0x01,
  3: 0x01,
  4: 0x02,
  5: 0x04,
  6: 0x04,
  7: 0x08,
};
const LOG_SIZE = 64;
const CLEAR_LOG = 0xff00;

/** A slave's own record of the link, and functions 08, 0B and 0C that read and clear it. */
export class Diagnostics {
  listenOnly = false;
  private eventCount = 0;
  private log: number[] = [];

  constructor(private readonly counters: Counters<ModbusCounter>) {}

  noteReceived(flags: number): void {
    this.record(EVENT.received | flags | (this.listenOnly ? EVENT.listenOnly : 0));
  }

  /** Ends the record of a request. `served` is undefined when it was not processed. */
  noteDone(request: Uint8Array, served: Served | undefined): void {
    const subFunction =
      served instanceof Uint8Array && request[0] === FUNCTION.diagnostics ? u16(request, 1) : undefined;
    const cleared = subFunction === DIAGNOSTIC.restart || subFunction === DIAGNOSTIC.clear;
    if (served instanceof Uint8Array && request[0] !== FUNCTION.eventCount && !cleared) {
      this.eventCount = (this.eventCount + 1) & 0xffff;
    }
    if (subFunction === DIAGNOSTIC.restart) this.record(EVENT.restart);
    else if (subFunction === DIAGNOSTIC.listenOnly) this.record(EVENT.enteredListenOnly);
    else {
      const flag = typeof served === 'number' ? (EXCEPTION_EVENTS[served] ?? 0) : 0;
      this.record(EVENT.sent | flag | (this.listenOnly ? EVENT.listenOnly : 0));
    }
  }

  clear(): void {
    this.counters.reset();
    this.eventCount = 0;
  }

  serveEventCount(request: Uint8Array): Served {
    return request.length === 1
      ? Uint8Array.of(FUNCTION.eventCount, ...wordBytes(0, this.eventCount))
      : EXCEPTION.value;
  }

  serveEventLog(request: Uint8Array): Served {
    if (request.length !== 1) return EXCEPTION.value;
    const head = wordBytes(0, this.eventCount, this.counters.get('busMessages'));
    return Uint8Array.of(FUNCTION.eventLog, head.length + this.log.length, ...head, ...this.log);
  }

  serve(request: Uint8Array): Served {
    if (request.length < 3) return EXCEPTION.value;
    const subFunction = u16(request, 1);
    if (subFunction === DIAGNOSTIC.echo) return request.length <= 253 ? request : EXCEPTION.value;
    const counter = MODBUS_COUNTERS[subFunction - DIAGNOSTIC.firstCounter];
    if (!counter && !Object.values<number>(DIAGNOSTIC).includes(subFunction)) return EXCEPTION.function;
    const data = u16(request, 3);
    if (request.length !== 5 || (data !== 0 && !(subFunction === DIAGNOSTIC.restart && data === CLEAR_LOG))) {
      return EXCEPTION.value;
    }
    if (counter)
      return Uint8Array.of(FUNCTION.diagnostics, ...wordBytes(subFunction, this.counters.get(counter)));
    if (subFunction === DIAGNOSTIC.listenOnly) this.listenOnly = true;
    if (subFunction === DIAGNOSTIC.restart) this.listenOnly = false;
    if (subFunction === DIAGNOSTIC.restart || subFunction === DIAGNOSTIC.clear) this.clear();
    if (data === CLEAR_LOG) this.log = [];
    // The diagnostic register has no bit in use, so its reply is the request too.
    return request;
  }

  private record(event: number): void {
    if (this.log.unshift(event) > LOG_SIZE) this.log.pop();
  }
}

export function isRestart(request: Uint8Array): boolean {
  return (
    request.length === 5 && request[0] === FUNCTION.diagnostics && u16(request, 1) === DIAGNOSTIC.restart
  );
}
