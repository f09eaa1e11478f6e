import { NO_ADAPTER } from '../config/adapter';
import { frameDelayMs, protocolOf, type Channel } from '../config/channel';
import { memorySize } from '../config/cpu';
import type { Cancel, Clock } from '../line/clock';
import type { Port } from '../line/port';
import { seededRandom } from '../line/random';
import { VirtualLine, type Tap } from '../line/virtual-line';
import type { Project } from '../project/project';
import { startBarcodeReader } from './barcode-reader';
import { checkBench, type BenchConfig } from './config';
import { startDrive } from './drive';
import { startPanel } from './panel';

/** The virtual line with its devices, and a tap for the CPU. */
export class Bench {
  readonly tap: Tap;
  private readonly line: VirtualLine;
  private readonly running: Cancel[];

  constructor(
    private readonly clock: Clock,
    private readonly project: Project,
    seed = 1,
  ) {
    const { channel, cpu } = project;
    const protocol = protocolOf(channel);
    this.line = new VirtualLine(clock, seed);
    this.tap = this.line.attach(channel);
    // In character mode on two wires, an M340 receives what it sends.
    this.tap.echo = protocol === 'character' && channel.physicalLine === 'rs485';
    this.configure(project.virtualLine);
    if (protocol === 'slave')
      this.running = [
        startPanel(this.attach({ retries: 1, responseTimeMs: frameDelayMs(channel) + 200 }), memorySize(cpu)),
      ];
    else if (protocol === 'master')
      this.running = [1, 2, 3].map((slaveNumber) => startDrive(this.attach({ slaveNumber })));
    else this.running = [startBarcodeReader(this.attach({}), seededRandom(seed))];
  }

  configure(config: BenchConfig): void {
    if (checkBench(config).length === 0) this.line.noise = config.noise ? config.noisePercent / 100 : 0;
  }

  close(): void {
    for (const stop of this.running) stop();
  }

  private attach(change: Partial<Channel>): Port {
    const channel: Channel = { ...this.project.channel, signals: 'rx-tx', ...change };
    return { line: this.line.attach(channel), clock: this.clock, channel, adapter: NO_ADAPTER };
  }
}
