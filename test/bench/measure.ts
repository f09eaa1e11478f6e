import { cleanUp } from '../support/folders';
import { start } from '../support/peers';

/** `launch` starts the program under test on a path, and returns its process once it is ready. */
export async function measure(mode, count, launch) {
  const wire = await start('/usr/bin/python3', ['test/bench/wire.py', mode, count]).saying(/\n/);
  wire.child.stdin.write(`${(await launch(wire.stdout.trim())).pid}\n`);
  const { stdout, stderr } = await wire.ended;
  await cleanUp();
  if (stderr) throw new Error(stderr);
  return JSON.parse(stdout.split('\n')[1]);
}
