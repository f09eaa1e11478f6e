import type { CounterValues } from '@shared/diagnosis/history';
import { Scan, type ScanPlan } from '@shared/diagnosis/scan';
import { formatOf } from '@shared/line/format';
import type { Wiring } from '../wiring';
import { Session } from './session';

/** Sercom is the master for the length of one scan. */
export class ScanSession extends Session {
  readonly role = 'scan';
  readonly scan: Scan;
  readonly counters: CounterValues = {};
  protected readonly link = undefined;
  private format = formatOf(this.port.channel);

  constructor(wiring: Wiring, plan: ScanPlan) {
    super(wiring);
    const { port } = wiring;
    this.scan = new Scan(plan, port.channel, async (format) => {
      await wiring.tune(format);
      this.format = format;
      return this.observed({
        ...port,
        channel: {
          ...port.channel,
          ...format,
          ...(plan.kind === 'settings' ? { frameDelayMs: 'default' } : {}),
        },
      });
    });
  }

  override live(): ReturnType<Session['live']> {
    const live = super.live();
    return { ...live, status: { ...live.status, format: this.format }, scan: this.scan.state };
  }

  protected clearCounters(): void {
    // A scan has none.
  }

  protected stop(): void {
    this.scan.cancel();
  }
}
