import { randomBytes } from 'node:crypto';
import { constants } from 'node:fs';
import { access, open, readFile, realpath, rename, rm, stat, type FileHandle } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { tooLarge } from '@shared/api/file-kinds';
import { InputError } from '@shared/text/input-error';
import { messageOf } from '@shared/text/words';

const CAUSES: Record<string, string> = {
  ENOENT: 'The file or its folder does not exist.',
  ENOTDIR: 'The file or its folder does not exist.',
  EACCES: 'Permission is denied: it may be read-only.',
  EPERM: 'Permission is denied: it may be read-only, or open in another program.',
  EBUSY: 'It is open in another program.',
  EISDIR: 'It is a folder.',
  ENOSPC: 'The disk is full.',
  EROFS: 'The disk is read-only.',
};

export function errorCode(failure: unknown): string {
  return failure instanceof Error && 'code' in failure ? String(failure.code) : '';
}

function explain(failure: unknown): InputError {
  return failure instanceof InputError
    ? failure
    : new InputError(CAUSES[errorCode(failure)] ?? messageOf(failure));
}

/** The size is checked first, so a huge file, a pipe or a device is refused without being read. */
export async function readLimited(path: string, maxBytes: number): Promise<Uint8Array> {
  try {
    const stats = await stat(path);
    if (!stats.isFile())
      throw new InputError(stats.isDirectory() ? 'It is a folder.' : 'It is not an ordinary file.');
    if (stats.size > maxBytes) throw new InputError(tooLarge(maxBytes));
    return await readFile(path);
  } catch (failure) {
    throw explain(failure);
  }
}

/** Is written beside its place, flushed, then renamed into it: a crash leaves the old content or the new. */
export class AtomicFile {
  private constructor(
    private readonly target: string,
    private readonly temporary: string,
    private readonly file: FileHandle,
  ) {}

  static async create(path: string, mode?: number): Promise<AtomicFile> {
    // Through a link, the file it leads to is replaced and the link stays.
    const target = await realpath(path).catch(() => path);
    const temporary = join(
      dirname(target),
      `.${basename(target).slice(0, 100)}.${randomBytes(4).toString('hex')}.tmp`,
    );
    try {
      const existing = await stat(target).catch(() => undefined);
      if (existing && !existing.isFile()) throw new InputError('It is not an ordinary file.');
      if (existing) await access(target, constants.W_OK);
      const file = await open(temporary, 'wx', mode);
      if (existing) await file.chmod(existing.mode).catch(() => undefined);
      return new AtomicFile(target, temporary, file);
    } catch (failure) {
      throw explain(failure);
    }
  }

  append(content: string | Uint8Array): Promise<void> {
    return this.orAbandon(() => this.file.writeFile(content));
  }

  commit(): Promise<void> {
    return this.orAbandon(async () => {
      await this.file.sync();
      await this.file.close();
      await rename(this.temporary, this.target);
    });
  }

  async abandon(): Promise<void> {
    await this.file.close().catch(() => undefined);
    await rm(this.temporary, { force: true }).catch(() => undefined);
  }

  private async orAbandon(step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (failure) {
      await this.abandon();
      throw explain(failure);
    }
  }
}

export async function writeAtomically(
  path: string,
  content: string | Uint8Array,
  mode?: number,
): Promise<void> {
  const file = await AtomicFile.create(path, mode);
  await file.append(content);
  await file.commit();
}

/** Runs jobs one after another. A failure goes to its own caller and does not stop the rest. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();

  run<Value>(job: () => Promise<Value>): Promise<Value> {
    const result = this.last.then(job);
    this.last = result.catch(() => undefined);
    return result;
  }
}
