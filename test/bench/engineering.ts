import { defaultChannel } from '@shared/config/channel';
import { PRINT_CHAR_TIMES, READ_VAR_TIMES } from '@shared/engineering/measurements';
import { estimateFrom, printWireMs, readWireMs } from '@shared/engineering/timing';
import { launchDesktop, screenOf } from '../support/desktop';
import { scratchFolder } from '../support/folders';
import { exportFile, SOFTWARE, unityExport } from '../support/unity';

export async function estimates({ row }) {
  row('Left out', 'Table', 'Points', 'Mean error', 'Worst error');
  const tables = [
    ['READ_VAR', READ_VAR_TIMES, readWireMs, 'modbus'],
    ['PRINT_CHAR', PRINT_CHAR_TIMES, printWireMs, 'character'],
  ];
  const ways = { 'One point': (a, b) => a === b, 'Its whole speed': (a, b) => a.baud === b.baud };
  for (const [way, isLeftOut] of Object.entries(ways)) {
    for (const [name, table, wireOf, channelFunction] of tables) {
      const errors = table.map((point) => {
        const rest = table.filter((other) => !isLeftOut(point, other));
        const ms = Math.abs(
          estimateFrom(
            rest,
            wireOf,
            { ...defaultChannel(channelFunction), baud: point.baud },
            point.size,
            point.cycleMs,
          ).m340Ms - point.ms,
        );
        return [ms, (100 * ms) / point.ms];
      });
      const show = (pick) =>
        `${pick(errors.map(([ms]) => ms)).toFixed(0)} ms, ${pick(errors.map(([, percent]) => percent)).toFixed(0)}%`;
      row(
        way,
        name,
        table.length,
        show((all) => all.reduce((a, b) => a + b) / all.length),
        show((all) => Math.max(...all)),
      );
    }
  }
}

export async function importing({ row, target }) {
  const rung =
    '<typeLine><contact typeContact="openContact" contactVariableName="Start"></contact><HLink nbCells="9"></HLink></typeLine>\n';
  const ladder = `<program><identProgram name="Big"/><LDSource>${rung.repeat((50 * 2 ** 20) / rung.length)}</LDSource></program>`;
  const path = exportFile(unityExport({ body: SOFTWARE + ladder }));
  const { electron, page } = await launchDesktop([], { ...process.env, SERCOM_DATA_DIR: scratchFolder() });
  await screenOf(page).node('Channel 0').waitFor();
  const watchStalls = () => {
    let last = performance.now();
    globalThis.stallMs = 0;
    setInterval(
      () =>
        ([globalThis.stallMs, last] = [
          Math.max(globalThis.stallMs, performance.now() - last),
          performance.now(),
        ]),
      5,
    );
  };
  await electron.evaluate(
    ({ dialog }, chosen) => (dialog.showOpenDialog = async () => ({ filePaths: [chosen] })),
    path,
  );
  await Promise.all([page.evaluate(watchStalls), electron.evaluate(watchStalls)]);
  const startMs = performance.now();
  await page.keyboard.press('Control+i');
  await page.getByText('station.sercom.json').waitFor({ timeout: 120_000 });
  const seconds = (performance.now() - startMs) / 1000;
  const stalls = await Promise.all([page, electron].map((side) => side.evaluate(() => globalThis.stallMs)));
  row('A 50 MB export', 'Time (s)', 'Longest pause of the window (ms)', 'Of the host (ms)');
  row('File > Import', seconds.toFixed(1), ...stalls.map(Math.round));
  target('A 50 MB export pauses nothing for half a second', Math.max(...stalls) < 500);
}
