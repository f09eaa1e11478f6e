import { u8 } from '../text/bytes';
import { crc16, CRC_START, crcStep } from './checksum';
import { BROADCAST, EXCEPTION_FLAG, POINT_TO_POINT } from './codes';
import type { Dialogue } from './dialogue';
import { MAX_RTU_BYTES, type Direction } from './frame';
import { pduLength } from './lengths';

export const MIN_RTU_BYTES = 4;

/** The length of a good frame, `more` while that is undecided, or `none`. */
export type Found = number | 'more' | 'none';

/** Bytes received so far. With `final`, no more will come. */
export interface Window {
  bytes: Uint8Array;
  /** Not 0 where the port reported a fault. */
  faults: Uint8Array;
  final: boolean;
}

function isGoodFrame({ bytes, faults }: Window, start: number, end: number): boolean {
  return crc16(bytes, start, end) === 0 && faults.subarray(start, end).every((fault) => fault === 0);
}

/** The frame length that the header at `start` announces in that direction. */
export function announcedLength({ bytes }: Window, start: number, direction: Direction): Found {
  if (direction === 'reply' && bytes[start] === BROADCAST) return 'none';
  const length = pduLength(bytes.subarray(start + 1), direction);
  return typeof length === 'number' ? length + 3 : length;
}

/** Tries the likelier direction first, and waits for it: a shorter frame inside it must not win. */
export function findByLength(window: Window, start: number, dialogue: Dialogue): Found {
  const { bytes, final } = window;
  if (bytes.length - start < MIN_RTU_BYTES) return final ? 'none' : 'more';
  const likely = dialogue.likelyDirection(u8(bytes, start), bytes.subarray(start + 1));
  if (!likely && !final) return 'more';
  for (const direction of likely === 'reply'
    ? (['reply', 'request'] as const)
    : (['request', 'reply'] as const)) {
    const length = announcedLength(window, start, direction);
    if (length === 'none') continue;
    if (length === 'more' || start + length > bytes.length) {
      if (!final) return 'more';
    } else if (isGoodFrame(window, start, start + length)) return length;
  }
  return 'none';
}

/** Each length at which the CRC passes, shortest first; then `more` if longer ones are still possible. */
function* checksumLengths({ bytes, faults, final }: Window, start: number): Generator<number | 'more'> {
  const slave = u8(bytes, start);
  const code = u8(bytes, start + 1);
  if (slave === BROADCAST || slave > POINT_TO_POINT || code === 0 || code >= EXCEPTION_FLAG) return;
  let crc = CRC_START;
  for (let length = 1; length <= MAX_RTU_BYTES; length++) {
    const at = start + length - 1;
    if (at >= bytes.length && !final) yield 'more';
    if (at >= bytes.length || faults[at] !== 0) return;
    crc = crcStep(crc, u8(bytes, at));
    if (crc === 0 && length >= MIN_RTU_BYTES) yield length;
  }
}

/**
 * For a function of unknown length, or a malformed request: the CRC must pass, and the frame should be
 * followed by silence or another frame. Any length passes by chance once in 65536, so this is tried only
 * where a frame is due to start.
 */
export function findByChecksum(window: Window, start: number, dialogue: Dialogue): Found {
  let first: Found = 'none';
  for (const length of checksumLengths(window, start)) {
    if (length === 'more') return 'more';
    const end = start + length;
    let next = findByLength(window, end, dialogue);
    if (next === 'none') [next = 'none'] = checksumLengths(window, end);
    if (next === 'more') return 'more';
    if (next !== 'none' || end === window.bytes.length) return length;
    if (first === 'none') first = length;
  }
  return first;
}

/** The ends of these are tried in a run of junk. Each is one chance in 65536 of a false frame, so they are few. */
const SHORT_JUNK_BYTES = 8;
const SHORT_FRAME_BYTES = 16;

/** Where a frame of unknown length starts, if the run of junk ends with one. */
export function findAtEndOfJunk(window: Window, start: number, end: number): number | undefined {
  for (let at = start; at <= end - MIN_RTU_BYTES; at++) {
    const likely = at - start <= SHORT_JUNK_BYTES || end - at <= SHORT_FRAME_BYTES;
    if (likely && end - at <= MAX_RTU_BYTES && isGoodFrame(window, at, end)) return at;
  }
  return undefined;
}

/**
 * Whether the good frame at `inner` is only data inside a damaged frame that starts at `outer`.
 * Obeying it could mean a write that nobody asked for. After a cut-off frame, by contrast, real frames run
 * across the announced end, or that end is never reached.
 */
export function isDataOfDamagedFrame(
  window: Window,
  outer: number,
  inner: number,
  dialogue: Dialogue,
): boolean | 'more' {
  for (const direction of ['request', 'reply'] as const) {
    const length = announcedLength(window, outer, direction);
    if (typeof length !== 'number' || outer + length > window.bytes.length) continue;
    const dataEnd = outer + length - 2;
    let at = inner;
    let found: Found = 0;
    while (typeof found === 'number' && (at += found) <= dataEnd) found = findByLength(window, at, dialogue);
    if (at > dataEnd) continue;
    const next = findByLength(window, outer + length, dialogue);
    if (found === 'more' || next === 'more') return 'more';
    if (next !== 'none' || outer + length === window.bytes.length) return true;
  }
  return false;
}
