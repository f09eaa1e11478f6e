import {
  MAX_TERMINAL_ENTRIES,
  type Appended,
  type Live,
  type MemoryWindow,
  type Notice,
  type Target,
  type TerminalEntry,
} from '@shared/api/live';
import { textToBytes } from '@shared/character/escapes';
import { errorsIn } from '@shared/config/problem';
import { VirtualCpu } from '@shared/cpu/virtual-cpu';
import { formatOf } from '@shared/line/format';
import { SEND_FAILURES } from '@shared/line/transmitter';
import { checkProject } from '@shared/project/check';
import { requestsOf, type Project } from '@shared/project/project';
import { toHex } from '@shared/text/bytes';
import { InputError } from '@shared/text/input-error';
import { ECHO_NOTICE, LISTEN_ONLY_NOTICE } from './notices';
import { openWiring, type Wiring } from './wiring';

const LED_HOLD_MS = 150;

/** The virtual CPU, from Connect to Disconnect. The window and the command line both use it. */
export class Session {
  readonly cpu: VirtualCpu;
  memoryWindow: MemoryWindow | null = null;
  /** Something happened on the line. */
  onActivity: (() => void) | undefined;
  private terminal: TerminalEntry[] = [];
  private terminalCount = 0;
  private activeUntilMs = -Infinity;

  private constructor(
    project: Project,
    readonly wiring: Wiring,
  ) {
    this.cpu = new VirtualCpu(project.cpu, wiring.port);
    this.cpu.onMessage = ({ bytes, atMs, end, endCode, damaged }) => {
      const error = damaged ? 'A character had a parity or framing error.' : undefined;
      this.addToTerminal(atMs, { direction: 'received', hex: toHex(bytes), end, endCode, error });
    };
    const { link } = this.cpu;
    if (link)
      link.onPassage = ({ piece }) => (this.activeUntilMs = Math.max(this.activeUntilMs, piece.endMs));
    wiring.port.line.listen({ data: () => this.onActivity?.(), availability: () => this.onActivity?.() });
    this.update(project);
    // On a real line nothing is sent until the user starts the list.
    if (wiring.target.line === 'virtual') this.setPolling(true);
  }

  static async open(project: Project, target: Target): Promise<Session> {
    const [first] = errorsIn(checkProject(project));
    if (first) throw new InputError(`The project has an error: ${first.message}`);
    return new Session(project, await openWiring(project, target));
  }

  /** Takes the parts of a project that may change while online. The channel's settings may not. */
  update(project: Project): void {
    const { station } = this.cpu;
    this.wiring.bench?.configure(project.virtualLine);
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
    const { clock, channel } = this.wiring.port;
    if (station.protocol !== 'character') throw new InputError('Text can be sent only in character mode.');
    if (station.port.full)
      throw new InputError('Earlier messages are still being sent. Try again in a moment.');
    const bytes = textToBytes(text, channel.dataBits);
    if (bytes.length === 0) throw new InputError('There is nothing to send.');
    station.port.send(bytes, (result) => {
      const error = result.kind === 'sent' ? undefined : SEND_FAILURES[result.cause];
      this.addToTerminal(clock.now(), { direction: 'sent', hex: toHex(bytes), error });
    });
  }

  notices(): Notice[] {
    const { station, link } = this.cpu;
    const notices = this.wiring.notices();
    const failure = (station.protocol === 'character' ? station.port : link)?.sendFailure;
    if (failure && failure !== 'line-down')
      notices.push({ id: failure, severity: 'error', message: SEND_FAILURES[failure] });
    if (link?.echo.suspected && !this.wiring.port.adapter.echo) notices.push(ECHO_NOTICE);
    if (station.protocol === 'slave' && station.slave.diagnostics.listenOnly)
      notices.push(LISTEN_ONLY_NOTICE);
    return notices;
  }

  live(): Live {
    const { station, memory, counters, link } = this.cpu;
    const { port, target } = this.wiring;
    const window = this.memoryWindow;
    const heardMs =
      station.protocol === 'character'
        ? station.port.activeUntilMs
        : (link?.receiver.lastByteMs ?? -Infinity);
    return {
      status: {
        target,
        format: formatOf(port.channel),
        protocol: station.protocol,
        up: port.line.up,
        active: port.clock.now() < Math.max(heardMs, this.activeUntilMs) + LED_HOLD_MS,
        polling: station.protocol === 'master' && station.poller.running,
        notices: this.notices(),
      },
      counters,
      polls: station.protocol === 'master' ? station.poller.results : [],
      memory: window && {
        ...window,
        values: [...memory.table(window.object).subarray(window.start, window.start + window.count)],
      },
      unfinished: station.protocol === 'character' ? toHex(station.port.cutter.unfinished) : '',
    };
  }

  takeAppended(): Partial<Appended> {
    const { terminal } = this;
    this.terminal = [];
    return terminal.length > 0 ? { terminal } : {};
  }

  async close(): Promise<void> {
    this.cpu.close();
    await this.wiring.close();
  }

  private addToTerminal(atMs: number, entry: Omit<TerminalEntry, 'id' | 'epochMs'>): void {
    if (
      this.terminal.push({ ...entry, id: ++this.terminalCount, epochMs: this.wiring.epochOf(atMs) }) >
      MAX_TERMINAL_ENTRIES
    ) {
      this.terminal.shift();
    }
  }
}
