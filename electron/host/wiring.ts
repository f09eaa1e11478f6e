import type { Notice, Target } from '@shared/api/live';
import { Bench } from '@shared/devices/bench';
import type { Role } from '@shared/devices/config';
import type { LineFormat } from '@shared/line/format';
import type { Port } from '@shared/line/port';
import type { Project } from '@shared/project/project';
import { printable } from '@shared/text/words';
import { PacedClock, systemClock } from './clocks';
import { keepHeapSteady } from './heap';
import { SerialLine } from './serial/serial-line';

/** The line that a session runs on, virtual or real, and its clock. */
export interface Wiring {
  readonly port: Port;
  readonly target: Target;
  readonly bench?: Bench;
  /** The time of day at the clock's 0. */
  readonly originMs: number;
  /** Changes the speed and format of Sercom's own end. */
  tune(format: LineFormat): Promise<void>;
  notices(): Notice[];
  close(): Promise<void>;
}

function virtualWiring(project: Project, role: Role): Wiring {
  const clock = new PacedClock();
  const bench = new Bench(clock, project, role);
  return {
    port: { line: bench.tap, clock, channel: project.channel, adapter: { ...project.adapter, latencyMs: 0 } },
    target: { line: 'virtual' },
    bench,
    originMs: Date.now(),
    tune: (format) => Promise.resolve(void (bench.tap.format = format)),
    notices: () => [],
    close: () => {
      bench.close();
      clock.stop();
      return Promise.resolve();
    },
  };
}

async function serialWiring({ channel, adapter }: Project, role: Role, path: string): Promise<Wiring> {
  keepHeapSteady();
  const handshake = channel.signals === 'rts-cts' && role !== 'listen';
  // On a converter that RTS steers, a listener with RTS on would hold the bus.
  const line = await SerialLine.open(path, channel, {
    rts: adapter.rts && !handshake && role !== 'listen',
    dtr: adapter.dtr,
  });
  return {
    port: { line, clock: systemClock, channel, adapter },
    get target() {
      return { line: 'serial' as const, path: line.path };
    },
    originMs: Date.now() - systemClock.now(),
    tune: (format) => line.tune(format),
    notices() {
      const name = printable(line.path);
      if (!line.up) {
        return [
          {
            id: 'unplugged',
            severity: 'error',
            message: `${name} is unplugged. Waiting for it to come back; the counters are kept.`,
          },
        ];
      }
      if (!handshake || line.hasSignals) return [];
      return [
        {
          id: 'no-signals',
          severity: 'warning',
          message: `${name} has no RTS or CTS signal, so it sends without the handshake.`,
        },
      ];
    },
    close: () => line.close(),
  };
}

/** Rejects with a PortError. */
export function openWiring(project: Project, target: Target, role: Role): Promise<Wiring> {
  return target.line === 'virtual'
    ? Promise.resolve(virtualWiring(project, role))
    : serialWiring(project, role, target.path);
}
