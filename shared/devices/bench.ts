import { NO_ADAPTER } from '../config/adapter';
import type { Channel } from '../config/channel';
import type { Memory } from '../cpu/memory';
import type { Clock } from '../line/clock';
import { Injector } from '../line/faults';
import type { Port } from '../line/port';
import { seededRandom, type Random } from '../line/random';
import { VirtualLine, type Tap } from '../line/virtual-line';
import type { Project } from '../project/project';
import { startBarcodeReader } from './barcode-reader';
import {
  checkDevice,
  devicesOf,
  type Device,
  type DeviceKind,
  type Role,
  type RunningDevice,
} from './config';
import { startDrive } from './drive';
import { startPanel } from './panel';
import { startModem } from './telephone';

const STARTERS: Record<DeviceKind, (port: Port, device: Device, random: Random) => RunningDevice> = {
  drive: startDrive,
  panel: startPanel,
  barcode: startBarcodeReader,
  modem: startModem,
};

interface Running extends RunningDevice {
  slaveNumber: number;
  /** Its settings, apart from the fault, which can change without a restart. */
  key: string;
  faults: Injector;
}

/** The virtual line with its devices, and a tap for Sercom's own end. */
export class Bench {
  readonly tap: Tap;
  private readonly line: VirtualLine;
  private channel: Channel;
  private readonly random: Random;
  private running: Running[] = [];

  constructor(
    private readonly clock: Clock,
    project: Project,
    private readonly role: Role = 'cpu',
    seed = 1,
  ) {
    const { channel } = project;
    this.channel = channel;
    this.random = seededRandom(~seed);
    this.line = new VirtualLine(clock, seed);
    this.tap = this.line.attach(channel);

    this.configure(project);
  }

  /** Devices whose settings are unchanged keep running, with their memory. Invalid ones are left out. */
  configure(project: Project): void {
    const { noise, noisePercent } = project.virtualLine;
    this.line.noise = noise ? noisePercent / 100 : 0;
    this.channel = project.channel;
    // In character mode on two wires, an M340 receives what it sends.
    this.tap.echo = this.channel.function === 'character' && this.channel.physicalLine === 'rs485';
    const before = this.running;
    this.running = devicesOf(project, this.role)
      .filter((device, i) => checkDevice(device, i).length === 0)
      .map((device) => {
        const key = JSON.stringify({ ...device, fault: undefined });
        const index = before.findIndex((other) => other.key === key);
        const running = (index >= 0 ? before.splice(index, 1)[0] : undefined) ?? this.start(device, key);
        running.faults.fault = device.fault;
        return running;
      });
    for (const { stop } of before) stop();
  }

  memoryOf(slave: number): Memory | undefined {
    return this.running.find(({ memory, slaveNumber }) => memory && slaveNumber === slave)?.memory;
  }

  close(): void {
    for (const { stop } of this.running.splice(0)) stop();
  }

  private start(device: Device, key: string): Running {
    const pick = <Value>(own: Value | 'same', shared: Value): Value => (own === 'same' ? shared : own);
    const base = this.channel;
    const channel: Channel = {
      ...base,
      signals: 'rx-tx',
      slaveNumber: device.slaveNumber,
      baud: pick(device.baud, base.baud),
      dataBits: pick(device.dataBits, base.dataBits),
      parity: pick(device.parity, base.parity),
      stopBits: pick(device.stopBits, base.stopBits),
    };
    const tap = this.line.attach(channel);
    const faults = new Injector(this.random);
    const { stop, memory } = STARTERS[device.kind](
      { line: tap, clock: this.clock, channel, adapter: NO_ADAPTER, faults },
      device,
      this.random,
    );
    return {
      key,
      faults,
      memory,
      slaveNumber: device.slaveNumber,
      stop: () => {
        stop();
        tap.detach();
      },
    };
  }
}
