import type { MemoryWindow, Notice, TerminalEntry } from '@shared/api/live';
import { textToBytes } from '@shared/character/escapes';
import { VirtualCpu } from '@shared/cpu/virtual-cpu';
import { checkFault, faultsFor } from '@shared/devices/config';
import { EchoingLine } from '@shared/line/echoing';
import { FAULT_NAMES, Injector } from '@shared/line/faults';
import { seededRandom } from '@shared/line/random';
import { SEND_FAILURES } from '@shared/line/transmitter';
import type { ModbusLink } from '@shared/modbus/link';
import { requestsOf, type Project } from '@shared/project/project';
import { toHex } from '@shared/text/bytes';
import { InputError } from '@shared/text/input-error';
import { LISTEN_ONLY_NOTICE } from '../notices';
import type { Wiring } from '../wiring';
import { Session } from './session';

/** Sercom stands in for the M340. */
export class CpuSession extends Session {
  readonly role = 'cpu';
  readonly cpu: VirtualCpu;
  memoryWindow: MemoryWindow | null = null;
  private readonly faults = new Injector(seededRandom(1));
  private terminalCount = 0;

  constructor(project: Project, wiring: Wiring) {
    super(wiring);
    const port = { ...this.port, faults: this.faults };
    this.cpu = new VirtualCpu(project.cpu, { ...port, line: new EchoingLine(port) });
    this.cpu.onMessage = ({ bytes, atMs, end, endCode, damaged }) => {
      const error = damaged ? 'A character had a parity, framing or overrun error.' : undefined;
      this.addToTerminal(atMs, { direction: 'received', hex: toHex(bytes), end, endCode, error });
    };
    this.update(project);
    // On a real line nothing is sent until the user starts the list.
    if (wiring.target.line === 'virtual') this.setPolling(true);
    this.sampleEverySecond();
  }

  get counters(): Record<string, number> {
    return this.cpu.counters;
  }

  protected get link(): ModbusLink | undefined {
    return this.cpu.link;
  }

  override update(project: Project): void {
    const { station } = this.cpu;
    const { cpuFault } = project.virtualLine;
    super.update(project);
    if (checkFault('', cpuFault).length === 0) this.faults.fault = cpuFault;
    if (station.protocol === 'master')
      station.poller.setRequests(requestsOf(project, this.wiring.target.line));
  }

  setPolling(running: boolean): void {
    if (this.cpu.station.protocol === 'master') this.cpu.station.poller.setRunning(running);
  }

  writeMemory(object: MemoryWindow['object'], address: number, value: number): void {
    const table = this.cpu.memory.table(object);
    if (address >= table.length)
      throw new InputError(`${object}${address} is past the end of the CPU's memory.`);
    table[address] = object === '%M' ? Number(value !== 0) : value;
  }

  sendText(text: string): void {
    const { station } = this.cpu;
    const { clock, channel } = this.port;
    if (station.protocol !== 'character') throw new InputError('Text can be sent only in character mode.');
    if (station.port.full)
      throw new InputError('Earlier messages are still being sent. Try again in a moment.');
    const bytes = textToBytes(text, channel.dataBits);
    if (bytes.length === 0) throw new InputError('There is nothing to send.');
    station.port.send(bytes, (result) => {
      const error = result.kind === 'sent' ? undefined : SEND_FAILURES[result.cause];
      if (result.kind === 'sent') this.stir(result.endMs);
      this.addToTerminal(clock.now(), { direction: 'sent', hex: toHex(bytes), error });
    });
  }

  override notices(): Notice[] {
    const { station } = this.cpu;
    const { kind } = this.faults.fault;
    const notices = super.notices();
    if (station.protocol === 'slave' && station.slave.diagnostics.listenOnly)
      notices.push(LISTEN_ONLY_NOTICE);
    if (kind !== 'none' && faultsFor(station.protocol).includes(kind)) {
      notices.push({
        id: 'fault',
        severity: 'warning',
        message: `A fault is being injected into the virtual CPU: ${FAULT_NAMES[kind]}.`,
      });
    }
    return notices;
  }

  override live(): ReturnType<Session['live']> {
    const { station, memory } = this.cpu;
    const window = this.memoryWindow;
    const live = super.live();
    return {
      ...live,
      status: {
        ...live.status,
        protocol: station.protocol,
        polling: station.protocol === 'master' && station.poller.running,
      },
      polls: station.protocol === 'master' ? station.poller.results : [],
      memory: window && {
        ...window,
        values: [...memory.table(window.object).subarray(window.start, window.start + window.count)],
      },
      unfinished: station.protocol === 'character' ? toHex(station.port.cutter.unfinished) : '',
    };
  }

  protected clearCounters(): void {
    this.cpu.resetCounters();
  }

  protected stop(): void {
    this.cpu.close();
  }

  private addToTerminal(atMs: number, entry: Omit<TerminalEntry, 'id' | 'epochMs'>): void {
    this.append('terminal', { ...entry, id: ++this.terminalCount, epochMs: this.wiring.originMs + atMs });
  }
}
