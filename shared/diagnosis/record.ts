import { characterMs } from '../line/format';
import type { Port } from '../line/port';
import { EXCEPTION_FLAG } from '../modbus/codes';
import type { ModbusCounter } from '../modbus/counters';
import { framingOf, type Framing, type JunkCause } from '../modbus/frame';
import type { Passage, Remark } from '../modbus/link';
import { toHex, u8 } from '../text/bytes';

/** `text` is what passes in character mode. */
export const RECORD_KINDS = ['request', 'reply', 'exception', 'invalid', 'text'] as const;
export type RecordKind = (typeof RECORD_KINDS)[number];

/** One frame, or one run of bad bytes, as it is shown, analysed and saved. */
export interface TrafficRecord {
  /** Rises by one. A record that comes again with its id replaces the earlier one. */
  id: number;
  /** Start and end on the wire, in ms since 1970, as near as can be told. */
  startMs: number;
  endMs: number;
  /** Sercom sent it. */
  sent: boolean;
  kind: RecordKind;
  framing: Framing;
  hex: string;
  slave?: number;
  function?: number;
  cause?: JunkCause;
  /** More of the run of bad bytes before it. */
  continued?: boolean;
  remark?: Remark;
  raised: ModbusCounter[];
}

/** @param originMs the time of day at the clock's 0 */
export function recordOf(
  passage: Passage,
  id: number,
  { line, channel }: Pick<Port, 'channel'> & { line: { paced: boolean } },
  originMs: number,
): TrafficRecord {
  const { piece, sent, direction = 'request', remark, raised } = passage;
  const charMs = line.paced ? characterMs(channel) : 0;
  const lengthMs = piece.bytes.length * charMs;
  // A byte is stamped when it has arrived, and a batch when its last byte has.
  const startMs = sent ? piece.startMs : Math.min(piece.startMs - charMs, piece.endMs - lengthMs);
  const endMs = sent ? startMs + lengthMs : piece.endMs;
  const record: TrafficRecord = {
    id,
    startMs: originMs + startMs,
    endMs: originMs + endMs,
    sent,
    kind: 'invalid',
    framing: framingOf(channel),
    hex: toHex(piece.bytes),
    raised,
  };
  if (remark) record.remark = remark;
  if (piece.kind === 'junk') {
    record.cause = piece.cause;
    if (piece.continued) record.continued = true;
  } else {
    const code = u8(piece.pdu, 0);
    record.kind = code > EXCEPTION_FLAG ? 'exception' : direction;
    record.slave = piece.slave;
    record.function = code & ~EXCEPTION_FLAG;
  }
  return record;
}

/** Makes a port's `observe`, which numbers the passages and passes them on as records. */
export function recorder(
  port: Port,
  originMs: number,
  emit: (record: TrafficRecord, again: boolean) => void,
  ids = { last: 0 },
): (passage: Passage) => void {
  return (passage) => {
    const again = passage.id !== undefined;
    passage.id ??= ++ids.last;
    emit(recordOf(passage, passage.id, port, originMs), again);
  };
}
