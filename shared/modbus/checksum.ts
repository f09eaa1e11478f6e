import { u8, type Bytes } from '../text/bytes';

export const CRC_START = 0xffff;

const CRC_TABLE = Uint16Array.from({ length: 256 }, (_, byte) => {
  let crc = byte;
  for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? (crc >> 1) ^ 0xa001 : crc >> 1;
  return crc;
});

export function crcStep(crc: number, byte: number): number {
  return (crc >> 8) ^ (CRC_TABLE[(crc ^ byte) & 0xff] ?? 0);
}

/** Over a whole good frame, its own CRC included, this is 0. */
export function crc16(bytes: Bytes, start = 0, end = bytes.length): number {
  let crc = CRC_START;
  for (let i = start; i < end; i++) crc = crcStep(crc, u8(bytes, i));
  return crc;
}

/** Over a whole good frame, its own LRC included, this is 0. */
export function lrc(bytes: Uint8Array): number {
  return -bytes.reduce((sum, byte) => sum + byte, 0) & 0xff;
}
