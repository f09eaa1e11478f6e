import { setFlagsFromString } from 'node:v8';

/**
 * Under steady traffic V8 keeps doubling its young generation, though nothing is kept. At its first size
 * memory stays level, and each collection is short enough not to delay a reply.
 */
export function keepHeapSteady(): void {
  setFlagsFromString('--semi-space-growth-factor=1');
}
