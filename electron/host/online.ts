import type { Arguments, HostEvent } from '@shared/api/api';
import { OFFLINE, type Live } from '@shared/api/live';
import type { ScanState } from '@shared/diagnosis/scan';
import { InputError } from '@shared/text/input-error';
import { messageOf } from '@shared/text/words';
import { Feed } from './feed';
import { CpuSession } from './sessions/cpu-session';
import { ListenSession } from './sessions/listen-session';
import { wire } from './sessions/open';
import { RemoteSession } from './sessions/remote-session';
import { ScanSession } from './sessions/scan-session';
import type { Session } from './sessions/session';

/** The host's one session, and its feed to the screen. */
export class Online {
  readonly feed: Feed;
  session: Session | undefined;
  private lastScan: ScanState | null = null;
  private readOnly = false;
  private closing = Promise.resolve();

  constructor(send: (event: HostEvent) => void) {
    this.feed = new Feed(send, () => this.live());
  }

  live(): Live {
    return this.session?.live() ?? { ...OFFLINE, scan: this.lastScan };
  }

  setReadOnly(readOnly: boolean): void {
    this.readOnly = readOnly;
    if (this.session) this.session.readOnly = readOnly;
    if (readOnly && this.session instanceof CpuSession) this.session.runner.stopAllRepeats();
  }

  require(): Session {
    if (!this.session) throw new InputError('Go online first.');
    return this.session;
  }

  requireCpu(): CpuSession {
    if (!(this.session instanceof CpuSession)) throw new InputError('Go online as the virtual CPU first.');
    return this.session;
  }

  async connect({ project, target, role, slave }: Arguments<'connect'>): Promise<void> {
    await this.requireOffline();
    const wiring = await wire(project, target, role);
    if (role === 'remote') {
      const session = new RemoteSession(wiring, slave, true);
      session.remote.start();
      this.follow(session);
    } else this.follow(role === 'cpu' ? new CpuSession(project, wiring) : new ListenSession(wiring));
  }

  /** Returns once the scan has started. It goes offline by itself at its end. */
  async scan({ project, target, plan }: Arguments<'scan'>): Promise<void> {
    await this.requireOffline();
    const session = new ScanSession(await wire(project, target, 'remote'), plan);
    const { state } = session.scan;
    this.lastScan = state;
    this.follow(session);
    void session.scan
      .run()
      .catch((failure: unknown) => state.notes.push(`The scan stopped. ${messageOf(failure)}`))
      .then(() => (this.session === session ? this.disconnect() : undefined));
  }

  disconnect(): Promise<void> {
    const { session } = this;
    if (session) this.closing = session.close();
    this.feed.flush();
    this.follow(undefined);
    return this.closing;
  }

  private follow(session: Session | undefined): void {
    this.session = session;
    this.setReadOnly(this.readOnly);
    this.feed.follow(session);
  }

  private async requireOffline(): Promise<void> {
    if (this.session) throw new InputError('Sercom is already online.');
    await this.closing;
  }
}
