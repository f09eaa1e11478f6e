import { existsSync } from 'node:fs';
import { dialog, type BrowserWindow } from 'electron';
import { PROJECT_EXTENSION } from '@shared/project/project';
import type { Dialogs } from '../host/documents';

const FILTERS = [
  { name: 'Sercom projects', extensions: ['json'] },
  { name: 'All files', extensions: ['*'] },
];

export function nativeDialogs(window: BrowserWindow): Dialogs {
  return {
    async chooseToOpen() {
      const { canceled, filePaths } = await dialog.showOpenDialog(window, {
        properties: ['openFile'],
        filters: FILTERS,
      });
      return canceled ? undefined : filePaths[0];
    },
    async chooseToSave(suggestion) {
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        defaultPath: suggestion,
        filters: FILTERS,
        properties: ['showOverwriteConfirmation', 'createDirectory'],
      });
      if (canceled || !filePath) return undefined;
      // The dialog asked about overwriting this name only, so no other existing file may take its place.
      const completed = `${filePath}${PROJECT_EXTENSION}`;
      return /\.json$/i.test(filePath) || existsSync(completed) ? filePath : completed;
    },
  };
}
