import { join } from 'node:path';
import { app, Menu } from 'electron';
import { parseLaunchArguments } from './arguments';
import { lockDown, serveScreens } from './security';
import { runWindow } from './window';

const outFolder = join(__dirname, '..');

if (process.env.SERCOM_DATA_DIR) app.setPath('userData', process.env.SERCOM_DATA_DIR);
lockDown();
// Spares building Electron's default menu, which the window replaces.
Menu.setApplicationMenu(null);

// Quitting waits for the window's own ending, which releases the port and saves the settings.
let finished = false;
app.on('window-all-closed', () => undefined);
app.on('will-quit', (event) => {
  if (!finished) event.preventDefault();
});

void app.whenReady().then(async () => {
  serveScreens(join(outFolder, 'renderer'));
  await runWindow(parseLaunchArguments(process.argv, process.defaultApp), app.getPath('userData'), outFolder);
  finished = true;
  app.quit();
});
