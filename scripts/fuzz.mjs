// The property tests, for far longer and with a new seed: npm run fuzz -- [runs] [seed]
import { randomInt } from 'node:crypto';
import { join } from 'node:path';
import { install, root, run } from './setup.mjs';

install();
const [runs = '50000', seed = String(randomInt(2 ** 31))] = process.argv.slice(2);
console.log(`${runs} runs of each property, with seed ${seed}`);
const args = [join(root, 'node_modules/vitest/vitest.mjs'), 'run', '--project', 'unit', 'properties'];
process.exitCode = run(process.execPath, args, { env: { ...process.env, FUZZ_RUNS: runs, FUZZ_SEED: seed } });
