import { printable } from '@shared/text/words';

export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

/** The command line itself is wrong. */
export class UsageError extends Error {}

/** Results go to standard output, as JSON or for people. Neither form can carry a terminal's control codes. */
export class Output {
  constructor(readonly json: boolean) {}

  result(value: object, ...lines: string[]): void {
    const escape = (c: string): string => `\\u${c.charCodeAt(0).toString(16).padStart(4, '0')}`;
    const text = this.json
      ? [JSON.stringify(value).replace(/[\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g, escape)]
      : lines.map(printable);
    if (text.length > 0) process.stdout.write(`${text.join('\n')}\n`);
  }

  failure(message: string): void {
    this.result({ ok: false, error: message });
    tell(message);
  }
}

export function tell(message: string): void {
  process.stderr.write(`${printable(message)}\n`);
}

export function columns(rows: (string | number)[][]): string[] {
  const widths = (rows[0] ?? []).map((_, i) => Math.max(...rows.map((row) => String(row[i] ?? '').length)));
  return rows.map((row) =>
    row
      .map((cell, i) =>
        typeof cell === 'number' ? String(cell).padStart(widths[i] ?? 0) : cell.padEnd(widths[i] ?? 0),
      )
      .join('  ')
      .trimEnd(),
  );
}
