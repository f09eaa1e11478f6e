// npm runs this before it packs the project, and when it installs it from a git address.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build, install, root } from './setup.mjs';

/**
 * In a global install from git, npm links its temporary clone where the package should go, then deletes the
 * clone. That also loses the dependencies it had put there, which is why package.json bundles them.
 */
function undoLinkToClone() {
  const { npm_config_global: global, npm_config_global_prefix: prefix, _PACOTE_NO_PREPARE_ } = process.env;
  if (global !== 'true' || !prefix || _PACOTE_NO_PREPARE_ || !basename(root).startsWith('git-clone')) return;
  const target = join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'sercom');
  if (
    !existsSync(target) ||
    !lstatSync(target).isSymbolicLink() ||
    realpathSync(target) !== realpathSync(root)
  )
    return;
  unlinkSync(target);
  mkdirSync(target);
}

// An install that is global, or leaves out dev dependencies, brings no build tools.
if (!existsSync(join(root, 'node_modules/electron-vite'))) install();
build();
undoLinkToClone();
