import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const made = [];
const undo = [];

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'sercom-'));
  made.push(folder);
  return folder;
}

export function onCleanUp(action) {
  undo.push(action);
}

export async function cleanUp() {
  for (const action of undo.splice(0).reverse()) await action();
  for (const folder of made.splice(0)) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}

export function projectFile(sections = {}) {
  const path = join(scratchFolder(), 'test.sercom.json');
  writeFileSync(path, JSON.stringify({ format: 'sercom-project', version: 1, ...sections }));
  return path;
}
