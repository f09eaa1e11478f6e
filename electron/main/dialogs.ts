import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { dialog, type BrowserWindow } from 'electron';
import type { Dialogs } from '../host/chosen-files';

const ALL_FILES = { name: 'All files', extensions: ['*'] };

export function nativeDialogs(window: BrowserWindow): Dialogs {
  return {
    async chooseToOpen(filter) {
      const { canceled, filePaths } = await dialog.showOpenDialog(window, {
        properties: ['openFile'],
        filters: [filter, ALL_FILES],
      });
      return canceled ? undefined : filePaths[0];
    },
    async chooseToSave(suggestion, extension) {
      const type = extname(`a${extension}`).slice(1);
      const { canceled, filePath } = await dialog.showSaveDialog(window, {
        defaultPath: suggestion,
        filters: [{ name: `${type.toUpperCase()} files`, extensions: [type] }, ALL_FILES],
        properties: ['showOverwriteConfirmation', 'createDirectory'],
      });
      if (canceled || !filePath) return undefined;
      // The dialog asked about overwriting this name only, so no other existing file may take its place.
      const completed = `${filePath}${extension}`;
      return extname(filePath) !== '' || existsSync(completed) ? filePath : completed;
    },
  };
}
