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

const WATCH_MS = 200;

/** Prints a session's notices until the returned function is called. `also` runs at the same pace. */
export function watchNotices(session: { notices(): Notice[] }, also?: () => void): () => void {
  const printer = new NoticePrinter();
  const look = (): void => {
    printer.print(session.notices());
    also?.();
  };
  const timer = setInterval(look, WATCH_MS);
  return () => {
    clearInterval(timer);
    look();
  };
}
