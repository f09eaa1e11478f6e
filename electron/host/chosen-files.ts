import { basename, extname } from 'node:path';
import { FILE_KINDS, type FileKind, type PickedFile } from '@shared/api/file-kinds';
import { InputError } from '@shared/text/input-error';
import { messageOf, printable } from '@shared/text/words';
import { readLimited, writeAtomically } from './files';

export interface FileFilter {
  name: string;
  extensions: string[];
}

export const PROJECT_FILES: FileFilter = { name: 'Sercom projects', extensions: ['json'] };

/** The desktop's file dialogs. A path that comes from here was chosen by the user. */
export interface Dialogs {
  chooseToOpen(filter: FileFilter): Promise<string | undefined>;
  chooseToSave(suggestion: string, extension: string): Promise<string | undefined>;
}

/** The screen gets the bytes and reads them itself, so that a big file never holds up the line. */
export async function pickFile(dialogs: Dialogs | undefined, kind: FileKind): Promise<PickedFile | null> {
  const { name, extensions, maxBytes } = FILE_KINDS[kind];
  const path = await dialogs?.chooseToOpen({ name, extensions });
  if (path === undefined) return null;
  try {
    return { name: basename(path), bytes: await readLimited(path, maxBytes) };
  } catch (failure) {
    throw new InputError(`${printable(basename(path))} was not opened. ${messageOf(failure)}`);
  }
}

export async function exportFile(
  dialogs: Dialogs | undefined,
  name: string,
  bytes: Uint8Array,
): Promise<string | null> {
  const path = await dialogs?.chooseToSave(basename(name), extname(name));
  if (path === undefined) return null;
  try {
    await writeAtomically(path, bytes);
    return path;
  } catch (failure) {
    throw new InputError(`${printable(path)} was not saved. ${messageOf(failure)}`);
  }
}
