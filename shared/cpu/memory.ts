import type { MemorySize } from '../config/cpu';
import { isBitType, type ObjectType } from '../modbus/objects';

/** %M and %MW. As a slave, the M340 serves %I and %IW from the same two tables. */
export class Memory {
  readonly bits: Uint8Array;
  readonly words: Uint16Array;

  constructor({ bits, words }: MemorySize) {
    this.bits = new Uint8Array(bits);
    this.words = new Uint16Array(words);
  }

  table(object: ObjectType): Uint8Array | Uint16Array {
    return isBitType(object) ? this.bits : this.words;
  }
}
