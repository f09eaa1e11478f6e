import { Listener } from '@shared/diagnosis/listener';
import type { ModbusLink } from '@shared/modbus/link';
import type { Wiring } from '../wiring';
import { Session } from './session';

export class ListenSession extends Session {
  readonly role = 'listen';
  private readonly listener = new Listener(this.port);

  constructor(wiring: Wiring) {
    super(wiring);
    this.sampleEverySecond();
  }

  get counters(): Record<string, number> {
    return this.link.counters.snapshot();
  }

  protected get link(): ModbusLink {
    return this.listener.link;
  }

  protected clearCounters(): void {
    this.link.counters.reset();
  }

  protected stop(): void {
    this.listener.close();
  }
}
