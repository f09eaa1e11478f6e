import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { AS_ROOT, electronPath } from '../support/desktop';
import { scratchFolder } from '../support/folders';
import { start } from '../support/peers';

const RUNS = 7;
const BLANK = `
const { app, BrowserWindow } = require('electron');
app.setPath('userData', process.env.SERCOM_DATA_DIR);
app.whenReady().then(() => new BrowserWindow({ width: 1280, height: 760 }).loadURL('data:text/html,<p>Blank</p>'));
`;

const median = (values) => values.sort((a, b) => a - b)[values.length >> 1];

async function launch({ entry, selector, data }) {
  const env = { ...process.env, SERCOM_DATA_DIR: data, SERCOM_PROBE: selector };
  const startedAt = Date.now();
  const args = ['-r', resolve('test/bench/start-up-probe.cjs'), entry, ...AS_ROOT];
  const { stdout } = await start(electronPath(), args, { env }).ended;
  const { shownAt, mb } = JSON.parse(/\{.*\}/.exec(stdout)[0]);
  return { ms: shownAt - startedAt, mb };
}

export async function startup({ row, target }) {
  const blank = join(scratchFolder(), 'blank.cjs');
  writeFileSync(blank, BLANK);
  const apps = [
    { name: 'Blank Electron window', entry: blank, selector: 'p' },
    { name: 'Sercom, Config usable', entry: resolve('.'), selector: '[role=tabpanel] input:enabled' },
  ].map((app) => ({ ...app, data: scratchFolder(), runs: [] }));
  for (let run = 0; run < RUNS; run++) for (const app of apps) app.runs.push(await launch(app));

  const [base, ours] = apps.map(({ runs }) => ({
    ms: median(runs.map((run) => run.ms)),
    mb: median(runs.map((run) => run.mb)),
  }));
  row('Start-up', 'Time (ms)', 'Memory (MB)');
  row(apps[0].name, base.ms, base.mb.toFixed(0));
  row(apps[1].name, ours.ms, ours.mb.toFixed(0));
  row('Ratio', (ours.ms / base.ms).toFixed(2), (ours.mb / base.mb).toFixed(2));
  target('Start-up within 1.5 times a blank window', ours.ms <= 1.5 * base.ms);
  target('Memory within 1.5 times a blank window', ours.mb <= 1.5 * base.mb);
}
