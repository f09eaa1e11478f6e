import { EVENT } from '../modbus/diagnostics';
import { hex } from '../text/bytes';

const RECEIVED_FLAGS: [number, string][] = [
  [EVENT.broadcast, 'a broadcast'],
  [EVENT.error, 'with a communication error'],
  [EVENT.overrun, 'with an overrun'],
  [EVENT.listenOnly, 'in listen-only mode'],
];

const SENT_FLAGS: [number, string][] = [
  [0x01, 'with exception 01, 02 or 03'],
  [0x02, 'with exception 04'],
  [0x04, 'with exception 05 or 06 (busy)'],
  [0x08, 'with exception 07 (NAK)'],
  [0x10, 'with a write timeout'],
  [EVENT.listenOnly, 'in listen-only mode'],
];

/** One byte of the log that function 0C returns. */
export function describeEvent(event: number): string {
  const flagged = (verb: string, flags: [number, string][]): string =>
    [verb, ...flags.filter(([flag]) => event & flag).map(([, text]) => text)].join(' ');
  if (event & EVENT.received) return flagged('Received', RECEIVED_FLAGS);
  if (event & EVENT.sent) return flagged('Completed', SENT_FLAGS);
  if (event === EVENT.enteredListenOnly) return 'Entered listen-only mode';
  return event === EVENT.restart ? 'Communications restarted' : `Unknown event ${hex(event)}`;
}
