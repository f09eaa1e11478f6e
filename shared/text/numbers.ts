import { InputError } from './input-error';
import { quote } from './words';

export interface Range {
  min: number;
  max: number;
  step?: number;
}

export function inRange(value: number, { min, max, step = 1 }: Range): boolean {
  return value >= min && value <= max && value % step === 0;
}

/** Decimal, or hex and binary as a PLC (16#FF, 2#101) or C (0xFF) writes them. NaN for anything else. */
export function parseInteger(text: string): number {
  const clean = text
    .trim()
    .toLowerCase()
    .replace(/(?<=[0-9a-f])_(?=[0-9a-f])/g, '');
  if (/^[+-]?\d{1,15}$/.test(clean)) return Number(clean) + 0;
  if (/^(16#|0x)[0-9a-f]{1,12}$/.test(clean)) return parseInt(clean.replace(/^(16#|0x)/, ''), 16);
  if (/^2#[01]{1,48}$/.test(clean)) return parseInt(clean.slice(2), 2);
  return NaN;
}

/** A word is typed signed or unsigned, and kept as its 16 bits. */
export function parseWord(text: string): number {
  const value = parseInteger(text);
  if (!inRange(value, { min: -32768, max: 65535 })) {
    throw new InputError(`${quote(text)} is not a word. Use -32768 to 65535, or hex such as 16#00FF.`);
  }
  return value & 0xffff;
}

export function parseBit(text: string): number {
  const clean = text.trim().toLowerCase();
  if (['1', 'true', 'on'].includes(clean)) return 1;
  if (['0', 'false', 'off'].includes(clean)) return 0;
  throw new InputError(`${quote(text)} is not a bit. Use 0 or 1.`);
}
