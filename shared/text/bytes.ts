export type Bytes = ArrayLike<number>;

/** A byte past the end reads as 0, so callers check the length first. */
export function u8(bytes: Bytes, at: number): number {
  return bytes[at] ?? 0;
}

export function u16(bytes: Bytes, at: number): number {
  return (u8(bytes, at) << 8) | u8(bytes, at + 1);
}

export function wordBytes(...words: number[]): number[] {
  return words.flatMap((word) => [(word >> 8) & 0xff, word & 0xff]);
}

export function signed(word: number): number {
  return (word << 16) >> 16;
}

export function sameBytes(a: Uint8Array, b: Uint8Array): boolean {
  return a.length === b.length && a.every((byte, i) => byte === b[i]);
}

export function hex(value: number, digits = 2): string {
  return value.toString(16).toUpperCase().padStart(digits, '0');
}

export function toHex(bytes: Bytes, separator = ''): string {
  return Array.from(bytes, (byte) => hex(byte)).join(separator);
}

/** Undefined unless the text is whole pairs of hex digits. */
export function fromHex(text: string): Uint8Array | undefined {
  if (text.length % 2 !== 0 || /[^0-9a-f]/i.test(text)) return undefined;
  return Uint8Array.from({ length: text.length / 2 }, (_, i) => parseInt(text.slice(2 * i, 2 * i + 2), 16));
}

export function latin1Bytes(text: string): Uint8Array {
  return Uint8Array.from(text, (character) => character.charCodeAt(0));
}

export function latin1Text(bytes: Bytes): string {
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join('');
}

export function concat(parts: readonly Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((size, part) => size + part.length, 0));
  parts.reduce((at, part) => (whole.set(part, at), at + part.length), 0);
  return whole;
}
