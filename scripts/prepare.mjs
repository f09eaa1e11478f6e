// npm runs this before it packs the project, and when it installs it from a git address.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { build, install, root } from './setup.mjs';

// An install that is global, or leaves out dev dependencies, brings no build tools.
if (!existsSync(join(root, 'node_modules/electron-vite'))) install();
build();
