import { CharacterPort } from '../character/character-port';
import type { ReceivedMessage } from '../character/messages';
import { protocolOf } from '../config/channel';
import { memorySize, type CpuConfig } from '../config/cpu';
import type { Port } from '../line/port';
import { ModbusMaster } from '../modbus/master';
import { ModbusSlave, slaveFunctions } from '../modbus/slave';
import { Memory } from './memory';
import { Poller } from './poller';
import { readerFor } from './reader';

export type Station =
  | { protocol: 'slave'; slave: ModbusSlave }
  | { protocol: 'master'; master: ModbusMaster; poller: Poller }
  | { protocol: 'character'; port: CharacterPort };

/** An M340's memory and serial channel, on whatever line it is given. */
export class VirtualCpu {
  readonly memory: Memory;
  readonly station: Station;
  onMessage: ((message: ReceivedMessage) => void) | undefined;

  constructor(
    private readonly config: CpuConfig,
    private readonly port: Port,
  ) {
    this.memory = new Memory(memorySize(config));
    this.station = this.openStation();
  }

  get link(): ModbusMaster['link'] | undefined {
    const { station } = this;
    if (station.protocol === 'character') return undefined;
    return station.protocol === 'slave' ? station.slave.link : station.master.link;
  }

  get counters(): Record<string, number> {
    const { station } = this;
    return (station.protocol === 'character' ? station.port : this.link)?.counters.snapshot() ?? {};
  }

  resetCounters(): void {
    const { station } = this;
    if (station.protocol === 'slave') station.slave.diagnostics.clear();
    else (station.protocol === 'master' ? station.master.link : station.port).counters.reset();
  }

  close(): void {
    const { station } = this;
    if (station.protocol === 'master') {
      station.poller.setRunning(false);
      station.master.close();
    } else (station.protocol === 'slave' ? station.slave : station.port).close();
  }

  private openStation(): Station {
    const { port, config, memory } = this;
    const protocol = protocolOf(port.channel);
    if (protocol === 'character')
      return { protocol, port: new CharacterPort(port, (message) => this.onMessage?.(message)) };
    if (protocol === 'master') {
      const master = new ModbusMaster(port);
      return { protocol, master, poller: new Poller(port.clock, readerFor(master)) };
    }
    const identity = { vendor: 'Sercom', product: `Virtual ${config.model}`, revision: config.edition };
    return {
      protocol,
      slave: new ModbusSlave(port, {
        memory,
        functions: slaveFunctions(config.edition),
        identity,
        answersPointToPoint: true,
      }),
    };
  }
}
