import { u16, u8 } from '../text/bytes';
import { DEVICE_ID_MEI, EXCEPTION_FLAG, FUNCTION, MAX_COUNT } from './codes';
import type { Direction } from './frame';

/** `more`: too few bytes to tell. `none`: these bytes cannot start such a PDU, or its length is unknown. */
export type PduLength = number | 'more' | 'none';

/** Given the start of a PDU, and perhaps bytes past its end. */
type Rule = (pdu: Uint8Array) => PduLength;

const fixed =
  (length: number): Rule =>
  () =>
    length;

/** A byte count at `at`, then that many bytes. */
const counted =
  (at: number, fits: (count: number, pdu: Uint8Array) => boolean = (count) => count > 0): Rule =>
  (pdu) => {
    if (pdu.length <= at) return 'more';
    return fits(u8(pdu, at), pdu) ? at + 1 + u8(pdu, at) : 'none';
  };

const wordData = counted(1, (count) => count > 0 && count % 2 === 0);

const deviceIdOnly =
  (rule: Rule): Rule =>
  (pdu) => {
    if (pdu.length < 2) return 'more';
    return pdu[1] === DEVICE_ID_MEI ? rule(pdu) : 'none';
  };

const deviceObjects: Rule = (pdu) => {
  let end = 7;
  if (pdu.length < end) return 'more';
  for (let left = u8(pdu, 6); left > 0; left--) {
    if (end > 253) return 'none';
    if (pdu.length < end + 2) return 'more';
    end += 2 + u8(pdu, end + 1);
  }
  return end;
};

const queueData: Rule = (pdu) => {
  if (pdu.length < 5) return 'more';
  return u16(pdu, 1) === 2 + 2 * u16(pdu, 3) ? 3 + u16(pdu, 1) : 'none';
};

/** Every public function, so that a neighbour's traffic is framed too. */
const RULES: Record<number, Record<Direction, Rule>> = {
  0x01: { request: fixed(5), reply: counted(1) },
  0x02: { request: fixed(5), reply: counted(1) },
  0x03: { request: fixed(5), reply: wordData },
  0x04: { request: fixed(5), reply: wordData },
  0x05: { request: fixed(5), reply: fixed(5) },
  0x06: { request: fixed(5), reply: fixed(5) },
  0x07: { request: fixed(1), reply: fixed(2) },
  0x08: { request: fixed(5), reply: fixed(5) },
  0x0b: { request: fixed(1), reply: fixed(5) },
  0x0c: { request: fixed(1), reply: counted(1, (count) => count >= 6 && count <= 70) },
  0x0f: { request: counted(5, (count, pdu) => count === Math.ceil(u16(pdu, 3) / 8)), reply: fixed(5) },
  0x10: { request: counted(5, (count, pdu) => count === 2 * u16(pdu, 3)), reply: fixed(5) },
  0x11: { request: fixed(1), reply: counted(1) },
  0x14: { request: counted(1, (count) => count > 0 && count % 7 === 0), reply: counted(1) },
  0x15: { request: counted(1), reply: counted(1) },
  0x16: { request: fixed(7), reply: fixed(7) },
  0x17: { request: counted(9, (count, pdu) => count === 2 * u16(pdu, 7)), reply: wordData },
  0x18: { request: fixed(3), reply: queueData },
  0x2b: { request: deviceIdOnly(fixed(4)), reply: deviceIdOnly(deviceObjects) },
};

const MAX_PDU_BYTES = 261;

export function pduLength(pdu: Uint8Array, direction: Direction): PduLength {
  const code = pdu[0];
  if (code === undefined) return 'more';
  if (code > EXCEPTION_FLAG) return direction === 'reply' ? 2 : 'none';
  const length = RULES[code]?.[direction](pdu) ?? 'none';
  return typeof length === 'number' && length > MAX_PDU_BYTES ? 'none' : length;
}

export function hasShapeOf(pdu: Uint8Array, direction: Direction): boolean {
  return pduLength(pdu, direction) === pdu.length;
}

export function isRead(code: number): boolean {
  return code >= FUNCTION.readBits && code <= FUNCTION.readInputWords;
}

export function readsBits(code: number): boolean {
  return code === FUNCTION.readBits || code === FUNCTION.readInputBits;
}

/** The byte count that the reply to a read must have; undefined for other requests. */
export function replyByteCount(request: Uint8Array): number | undefined {
  const code = u8(request, 0);
  if (!isRead(code)) return undefined;
  return readsBits(code) ? Math.ceil(u16(request, 3) / 8) : 2 * u16(request, 3);
}

export function hasLegalReadCount(request: Uint8Array): boolean {
  const count = u16(request, 3);
  return count >= 1 && count <= (readsBits(u8(request, 0)) ? MAX_COUNT.readBits : MAX_COUNT.readWords);
}
