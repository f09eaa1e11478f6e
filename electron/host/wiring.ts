import type { Notice, Target } from '@shared/api/live';
import { NO_ADAPTER } from '@shared/config/adapter';
import { Bench } from '@shared/devices/bench';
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
  epochOf(clockMs: number): number;
  notices(): Notice[];
  close(): Promise<void>;
}

function virtualWiring(project: Project): Wiring {
  const clock = new PacedClock();
  const bench = new Bench(clock, project);
  const originMs = Date.now();
  return {
    port: { line: bench.tap, clock, channel: project.channel, adapter: NO_ADAPTER },
    target: { line: 'virtual' },
    bench,
    epochOf: (clockMs) => originMs + clockMs,
    notices: () => [],
    close: () => {
      bench.close();
      clock.stop();
      return Promise.resolve();
    },
  };
}

async function serialWiring({ channel, adapter }: Project, path: string): Promise<Wiring> {
  keepHeapSteady();
  const handshake = channel.signals === 'rts-cts';
  const line = await SerialLine.open(path, channel, { rts: adapter.rts && !handshake, dtr: adapter.dtr });
  const originMs = Date.now() - systemClock.now();
  return {
    port: { line, clock: systemClock, channel, adapter },
    get target() {
      return { line: 'serial' as const, path: line.path };
    },
    epochOf: (clockMs) => originMs + clockMs,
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
export function openWiring(project: Project, target: Target): Promise<Wiring> {
  return target.line === 'virtual'
    ? Promise.resolve(virtualWiring(project))
    : serialWiring(project, target.path);
}
