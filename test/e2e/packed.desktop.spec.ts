import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { cleanUp, scratchFolder } from '../support/folders';
import { cable, mbpoll, start } from '../support/peers';
import { launchDesktop, screenOf } from '../support/desktop';
import { expect, test } from './app';

test.afterEach(cleanUp);

test("the packed app starts outside the checkout and counts mbpoll's requests", async () => {
  test.setTimeout(300_000);
  const output = scratchFolder();
  const pack = await start(process.execPath, [
    'scripts/pack.mjs',
    '--linux',
    'dir',
    `-c.directories.output=${output}`,
  ]).ended;
  expect(pack.code, pack.stdout + pack.stderr).toBe(0);
  const installed = scratchFolder();
  cpSync(join(output, 'linux-unpacked'), installed, { recursive: true });

  const { near, far } = await cable();
  const { page } = await launchDesktop(
    ['--port', near],
    { ...process.env, SERCOM_DATA_DIR: scratchFolder() },
    join(installed, 'sercom-desktop'),
  );
  const { connect, counter } = screenOf(page);
  await connect();
  for (let i = 0; i < 5; i++) expect((await mbpoll(far, '-a 1')).code).toBe(0);
  await expect(counter('slaveMessages')).toHaveText('5');
});
