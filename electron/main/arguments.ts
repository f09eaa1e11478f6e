export interface LaunchArguments {
  file?: string;
  port?: string;
}

/**
 * Reads `[FILE] [--port PATH]` from `process.argv`. Chromium's flags may stand anywhere, and give their
 * values after `=`, so they are passed over whole.
 *
 * @param throughElectron the app was started as `electron <folder>`, so the first name is that folder
 */
export function parseLaunchArguments(argv: string[], throughElectron: boolean): LaunchArguments {
  const names: string[] = [];
  let port: string | undefined;
  for (let i = 1; i < argv.length; i++) {
    const word = argv[i] ?? '';
    if (word === '--port') {
      while (argv[i + 1]?.startsWith('--')) i++;
      port = argv[++i];
    } else if (word.startsWith('--port=')) port = word.slice('--port='.length);
    else if (word === '-r' || word === '--require') i++;
    else if (!word.startsWith('-')) names.push(word);
  }
  return { file: names[throughElectron ? 1 : 0], port };
}
