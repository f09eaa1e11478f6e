// What `npm start` and `npm test` share. It runs before anything is installed, so it uses Node alone.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { delimiter, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = join(dirname(fileURLToPath(import.meta.url)), '..');
export const isRoot = process.getuid?.() === 0;

export function run(command, args, options = {}) {
  return spawnSync(command, args, { cwd: root, stdio: 'inherit', ...options }).status ?? 1;
}

export function npm(...args) {
  // On Windows npm is a batch file, which cannot be started without a shell.
  return process.env.npm_execpath?.endsWith('npm-cli.js')
    ? run(process.execPath, [process.env.npm_execpath, ...args])
    : run('npm', args, { shell: process.platform === 'win32' });
}

export function orExit(status, message) {
  if (status === 0) return;
  console.error(message);
  process.exit(status);
}

export function onPath(name) {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, name)));
}

/** Runs `action` unless it has already succeeded for the same content of `inputs`. */
function unlessFresh(stampPath, inputs, action) {
  const hash = createHash('sha256');
  const add = (path) => {
    if (statSync(path).isDirectory()) for (const name of readdirSync(path).sort()) add(join(path, name));
    else hash.update(path.slice(root.length)).update(readFileSync(path));
  };
  for (const input of inputs) add(join(root, input));
  const digest = hash.digest('hex');
  const stamp = join(root, stampPath);
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === digest) return;
  action();
  writeFileSync(stamp, digest);
}

export function install() {
  unlessFresh('node_modules/.sercom-stamp', ['package-lock.json'], () => {
    console.error('Installing the dependencies…');
    // Nothing needs an install script: serialport ships its binaries, and Electron is fetched on first use.
    orExit(
      npm('ci', '--include=dev', '--ignore-scripts', '--global=false', '--dry-run=false', '--loglevel=error'),
      'The install failed. Check that npm can reach its registry.',
    );
  });
}

export function build() {
  const inputs = [
    'shared',
    'electron',
    'renderer',
    'assets',
    'docs',
    'package.json',
    'package-lock.json',
    'electron.vite.config.mjs',
  ];
  // Inside out/main, so that any other build wipes the stamp.
  unlessFresh('out/main/.stamp', inputs, () => {
    console.error('Building…');
    orExit(npm('run', '--silent', 'build'), 'The build failed.');
  });
}

const DOWNLOAD_LIMIT_MS = 180_000;

/** The path of Electron's binary, downloaded if need be, or undefined if it cannot be had. */
export function findElectron() {
  const folder = join(root, 'node_modules', 'electron');
  if (!process.env.ELECTRON_OVERRIDE_DIST_PATH && !existsSync(join(folder, 'path.txt'))) {
    console.error('Downloading Electron…');
    if (
      run(process.execPath, [join(folder, 'install.js')], { stdio: 'ignore', timeout: DOWNLOAD_LIMIT_MS }) !==
      0
    )
      return undefined;
  }
  try {
    const path = createRequire(import.meta.url)('electron');
    return existsSync(path) ? path : undefined;
  } catch {
    return undefined;
  }
}

export function hasDisplay() {
  return process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}
