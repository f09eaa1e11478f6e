import type { Notice } from '@shared/api/live';
import { tell } from './output';

/** Prints each notice when it appears, and says when an unplugged port is back. */
export class NoticePrinter {
  private shown = new Set<string>();

  print(notices: Notice[]): void {
    const now = new Set(notices.map((notice) => notice.id));
    for (const { id, message } of notices) if (!this.shown.has(id)) tell(message);
    if (this.shown.has('unplugged') && !now.has('unplugged')) tell('The port is back.');
    this.shown = now;
  }
}
