import { writeCapture, type CaptureFormat } from '@shared/capture/capture';
import type { Entry } from '@shared/diagnosis/traffic-log';
import { InputError } from '@shared/text/input-error';
import { messageOf } from '@shared/text/words';
import { AtomicFile, Turns } from '../host/files';

const FLUSH_MS = 500;

/** Writes a capture as it grows, so that its length is not limited by memory. */
export class CaptureFile {
  private waiting: Entry[] = [];
  private failure: unknown;
  private readonly turns = new Turns();
  private readonly timer = setInterval(() => void this.flush(), FLUSH_MS);

  private constructor(
    private readonly path: string,
    private readonly file: AtomicFile,
    private readonly format: CaptureFormat,
  ) {}

  static async create(path: string): Promise<CaptureFile> {
    const format = /\.csv$/i.test(path) ? 'csv' : 'pcapng';
    try {
      const file = await AtomicFile.create(path);
      await file.append(writeCapture([], format));
      return new CaptureFile(path, file, format);
    } catch (failure) {
      throw new InputError(`${path} cannot be written. ${messageOf(failure)}`);
    }
  }

  add(entry: Entry): void {
    this.waiting.push(entry);
  }

  async finish(): Promise<void> {
    clearInterval(this.timer);
    await this.flush();
    if (this.failure === undefined) await this.file.commit();
    else throw new InputError(`${this.path} was not saved. ${messageOf(this.failure)}`);
  }

  async abandon(): Promise<void> {
    clearInterval(this.timer);
    await this.file.abandon();
  }

  private async flush(): Promise<void> {
    const bytes = writeCapture(this.waiting, this.format, false);
    this.waiting = [];
    await this.turns
      .run(() => this.file.append(bytes))
      .catch((failure: unknown) => (this.failure ??= failure));
  }
}
