// npm run bench -- [part…]
import { fileURLToPath } from 'node:url';
import { build, install, orExit, root, run } from './setup.mjs';
import { installCommand, providePackages } from './system-packages.mjs';

install();
build();
const missing = providePackages();
orExit(missing.length, `The benchmark needs Linux and: ${installCommand(missing)}`);

if (!process.env.DISPLAY) {
  process.exit(
    run('xvfb-run', [
      '-a',
      '-s',
      '-screen 0 1920x1200x24',
      process.execPath,
      fileURLToPath(import.meta.url),
      ...process.argv.slice(2),
    ]),
  );
}
process.chdir(root);
const { runnerImport } = await import('vite');
const { module } = await runnerImport('./test/bench/main.ts', {
  resolve: { alias: { '@shared': `${root}/shared` } },
});
process.exitCode = await module.main(process.argv.slice(2));
