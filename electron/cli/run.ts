import type { Command } from 'commander';
import { unmeasuredCounters } from '@shared/api/live';
import { PROTOCOL_NAMES } from '@shared/config/channel';
import { COUNTER_INFO, type CounterKey } from '@shared/cpu/counter-names';
import { describeFormat } from '@shared/line/format';
import { describeRange, isBitType } from '@shared/modbus/objects';

import { fromHex, signed } from '@shared/text/bytes';
import { CpuSession } from '../host/sessions/cpu-session';
import { watchNotices } from './notices';
import { addLineFlags, parseDuration, type LineFlags } from './options';
import { loadProject, wireFor } from './project';
import { columns, Output, tell } from './output';
import { pause, stopSignal } from './stopping';

interface RunFlags extends LineFlags {
  for?: number;
  noise?: boolean;
  readOnly?: boolean;
  follow?: boolean;
}

/** Prints the values that a master reads and the messages of character mode. */
function follow(session: CpuSession, output: Output): () => void {
  session.cpu.poller.onResult = (request, { values: raw = [], error }) => {
    const values = isBitType(request.object) ? raw : raw.map(signed);
    const what = `slave ${request.slave}, ${describeRange(request, request.count)}`;
    output.result(
      { request, ...(error ? { ok: false, error } : { ok: true, values }) },
      `${what}: ${error ?? values.join(' ')}`,
    );
  };
  return () => {
    for (const { hex, end, direction } of session.takeAppended().terminal ?? []) {
      const text = new TextDecoder().decode(fromHex(hex));
      output.result({ message: text, hex, end, direction }, direction === 'sent' ? `> ${text}` : text);
    }
  };
}

async function run(file: string | undefined, flags: RunFlags): Promise<void> {
  const project = await loadProject(file, flags);
  if (flags.noise) project.virtualLine = { ...project.virtualLine, noise: true };

  const output = new Output(flags.json ?? false);
  const signal = stopSignal();
  const session = new CpuSession(project, await wireFor(project, flags, 'cpu'));
  session.onRecord = null;
  const printMessages = flags.follow || !output.json ? follow(session, output) : undefined;
  session.readOnly = flags.readOnly ?? false;
  session.cpu.setPolling(true);

  const { protocol } = session.cpu.station;
  const role = PROTOCOL_NAMES[protocol] + (protocol === 'slave' ? ` ${project.channel.slaveNumber}` : '');
  tell(
    `Online: virtual CPU on ${flags.port ?? 'the virtual line'}, ${role}, ${describeFormat(project.channel)}. Ctrl+C stops it.`,
  );
  if (protocol === 'master' && flags.port !== undefined && !project.requests?.length)
    tell('The project has no requests, so nothing is sent.');
  const stopWatching = watchNotices(session, printMessages);
  await pause(flags.for, signal);
  stopWatching();
  await session.close();

  const { counters } = session.cpu;
  const unmeasured = unmeasuredCounters(session.live().status).filter((key) => key in counters);
  output.result(
    { counters, ...(unmeasured.length > 0 ? { unmeasured } : {}) },
    ...columns(
      Object.entries(counters).map(([key, value]) => [
        COUNTER_INFO[key as CounterKey].label,
        unmeasured.includes(key) ? 'not measured' : value,
      ]),
    ),
  );
}

export function addRun(program: Command): void {
  const command = program
    .command('run')
    .summary('run the virtual CPU')
    .description(
      'Runs the virtual CPU and prints its counters at the end. Without a file it is Modbus slave 1. ' +
        "As a master it sends the project's requests. Line flags override the project's settings.",
    )
    .argument('[file]', 'a .sercom.json file')
    .option('--for <time>', 'stop after this long, such as 5s (default: at Ctrl+C)', parseDuration)
    .option('--read-only', 'send nothing that could change another device')
    .option('--noise', 'put noise on the virtual line')
    .option('--follow', 'with --json, also print each value read and each message received');
  addLineFlags(command, 'optional')
    .addHelpText(
      'after',
      '\nExamples:\n  sercom run --for 5s --noise\n  sercom run --port /dev/ttyUSB0 --slave 7 --baud 9600',
    )
    .action(run);
}
