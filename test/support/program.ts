import { readFileSync } from 'node:fs';
import { NO_ADAPTER } from '@shared/config/adapter';
import { resolveName } from '@shared/cpu/names';
import { VirtualCpu } from '@shared/cpu/virtual-cpu';
import { Bench } from '@shared/devices/bench';
import { VirtualClock } from '@shared/line/virtual-clock';
import { newProject } from '@shared/project/project';
import { readProject } from '@shared/project/read';
import { analyse, loadProgram } from '@shared/st/program';
import { NEW_ROW } from '@shared/tables/table';
import { readCell, writeCell } from '@shared/tables/values';

export const example = (id) => readProject(readFileSync(`assets/examples/${id}.sercom.json`)).project;

export function projectOf(source, channel = { type: 'master' }, more = {}) {
  return {
    ...newProject(),
    channel: { ...newProject().channel, ...channel },
    program: [{ name: 'Main', enabled: true, lines: source.split('\n') }],
    ...more,
  };
}

export const errorsOf = (source, more) =>
  analyse(projectOf(source, undefined, more)).diagnostics.map(({ line, message }) => `${line}: ${message}`);

/** A project on the virtual line and clock, before its first cycle. */
export function running(project) {
  const clock = new VirtualClock();
  const bench = new Bench(clock, project);
  const cpu = new VirtualCpu(
    project.cpu,
    { line: bench.tap, clock, channel: project.channel, adapter: NO_ADAPTER },
    project.task,
  );
  const program = loadProgram(project, cpu);
  const cell = (name) => program.resolve(name) ?? resolveName(name, cpu);
  return {
    clock,
    bench,
    cpu,
    program,
    get: (name) => readCell(cell(name)),
    set: (name, value) => writeCell(cell(name), String(value), NEW_ROW),
  };
}

export function afterOneScan(source) {
  const plc = running(projectOf(source));
  plc.clock.advance(0);
  return plc;
}
