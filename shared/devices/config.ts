import { checkRange, type Problem } from '../config/problem';

/** The virtual line, apart from the CPU. */
export interface BenchConfig {
  noise: boolean;
  /** The share of characters that noise damages. */
  noisePercent: number;
}

export const DEFAULT_BENCH: BenchConfig = { noise: false, noisePercent: 2 };
export const NOISE_RANGE = { min: 1, max: 100 };

export function checkBench(bench: BenchConfig): Problem[] {
  return checkRange(
    'virtualLine.noisePercent',
    'The share of damaged characters',
    bench.noisePercent,
    NOISE_RANGE,
    ' %',
  );
}
