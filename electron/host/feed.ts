import type { HostEvent } from '@shared/api/api';
import { OFFLINE, type Live } from '@shared/api/live';
import type { Session } from './session';

const BATCH_MS = 80;

/** Sends a session's changes to the screen in batches, so that the screen never delays a reply. */
export class Feed {
  private session: Session | undefined;
  private timer: NodeJS.Timeout | undefined;
  private readonly sent = new Map<string, string>();

  constructor(private readonly send: (event: HostEvent) => void) {}

  follow(session: Session | undefined): void {
    this.flush();
    clearInterval(this.timer);
    this.session = session;
    if (session) this.timer = setInterval(() => this.flush(), BATCH_MS);
    this.flush();
  }

  flush(): void {
    const appended = this.session?.takeAppended() ?? {};
    const changed = Object.entries(this.session?.live() ?? OFFLINE).filter(([key, value]) => {
      const text = JSON.stringify(value);
      return text !== this.sent.get(key) && this.sent.set(key, text);
    });
    if (changed.length + Object.keys(appended).length > 0) {
      this.send({ type: 'live', changed: Object.fromEntries(changed) as Partial<Live>, appended });
    }
  }
}
