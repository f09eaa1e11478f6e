import { spawn } from 'node:child_process';
import { join } from 'node:path';
import { build, findElectron, hasDisplay, install, isRoot, root } from './setup.mjs';

/** A desktop app that fails sooner than this never opened its window. */
const START_UP_MS = 10_000;

const args = process.argv.slice(2);
let child;
let stopping = false;

function launch(command, commandArgs) {
  // File names are the user's, so they are relative to where npm was typed.
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  child = spawn(command, commandArgs, { cwd: process.env.INIT_CWD ?? root, stdio: 'inherit', env });
  return new Promise((resolve) =>
    child.on('error', () => resolve(1)).on('exit', (code) => resolve(code ?? 1)),
  );
}

function serve(reason) {
  console.error(`${reason} Serving the same screens with "sercom ui" instead.`);
  return launch(process.execPath, [join(root, 'out', 'main', 'sercom.js'), 'ui', ...args]);
}

async function start() {
  install();
  build();
  const electron = hasDisplay() ? findElectron() : undefined;
  for (const signal of ['SIGINT', 'SIGTERM']) {
    process.on(signal, () => {
      stopping = true;
      child?.kill(signal);
    });
  }
  if (!hasDisplay()) return serve('There is no display for the desktop app.');
  if (!electron) return serve("Electron's binary could not be downloaded.");
  const startedMs = Date.now();
  const code = await launch(electron, [root, ...(isRoot ? ['--no-sandbox'] : []), ...args]);
  return code !== 0 && !stopping && Date.now() - startedMs < START_UP_MS
    ? serve('The desktop app could not start.')
    : code;
}

process.exitCode = await start();
