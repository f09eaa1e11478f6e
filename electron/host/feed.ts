import type { HostEvent } from '@shared/api/api';
import type { Live } from '@shared/api/live';
import type { Session } from './sessions/session';

const BATCH_MS = 95;
/** With nothing to tell, the feed slows down to this until the line stirs. */
const RESTING_MS = 500;

/** Sends a session's changes to the screen in batches, so that the screen never delays a reply. */
export class Feed {
  private session: Session | undefined;
  private timer: NodeJS.Timeout | undefined;
  private resting = false;
  private readonly sent = new Map<string, string>();

  constructor(
    private readonly send: (event: HostEvent) => void,
    private readonly live: () => Live,
  ) {}

  follow(session: Session | undefined): void {
    this.session = session;
    if (session) session.onActivity = () => this.wake();
    this.flush();
    this.schedule(false);
  }

  /** Says whether anything had changed. */
  flush(): boolean {
    const appended = this.session?.takeAppended() ?? {};
    const changed = Object.entries(this.live()).filter(([key, value]) => {
      const text = JSON.stringify(value);
      return text !== this.sent.get(key) && this.sent.set(key, text);
    });
    if (changed.length + Object.keys(appended).length > 0)
      this.send({ type: 'live', changed: Object.fromEntries(changed), appended });
    return changed.length > 0;
  }

  wake(): void {
    if (this.resting) this.schedule(false);
  }

  private schedule(resting: boolean): void {
    clearTimeout(this.timer);
    this.resting = resting;
    if (this.session)
      this.timer = setTimeout(
        () => this.schedule(!this.flush() && !this.session?.lively),
        resting ? RESTING_MS : BATCH_MS,
      );
  }
}
