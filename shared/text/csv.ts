import papa from 'papaparse';
import { decodeText } from './decode';
import { InputError } from './input-error';
import { listOf } from './words';

const FORMULA_START = /^'*[=+\-@\t\r]/;

/** With a BOM, so that spreadsheets read UTF-8. Text that they would run as a formula gets an apostrophe. */
export function writeCsv(rows: (string | number)[][]): string {
  const safe = rows.map((row) =>
    row.map((cell) => (typeof cell === 'string' && FORMULA_START.test(cell) ? `'${cell}` : cell)),
  );
  return `\ufeff${papa.unparse(safe, { newline: '\r\n' })}\r\n`;
}

export interface Table<Column extends string> {
  /** `line` counts rows from 1, as a spreadsheet does. */
  rows: { line: number; cells: Record<Column, string> }[];
  /** The file was not Unicode, and was read as Windows-1252. */
  guessed: boolean;
}

const DELIMITERS = [',', ';', '\t', '|'];
/** A title and notes may stand above the header. */
const HEADER_WITHIN_ROWS = 30;

const headerName = (cell: string): string => cell.toLowerCase().replace(/\(.*\)|[^\p{L}\d]/gu, '');

/**
 * Reads a table as spreadsheets save it: any usual encoding and delimiter, columns in any order and case.
 *
 * @param columns each column's accepted names, in lower case without spaces
 * @param required groups of columns, of which the header must have at least one each
 */
export function readCsv<Column extends string>(
  bytes: Uint8Array,
  columns: Record<Column, string[]>,
  required: NoInfer<Column>[][],
): Table<Column> {
  const decoded = decodeText(bytes);
  const text = decoded.text.replace(/\r\n?/g, '\n');
  const keys = Object.keys(columns) as Column[];
  const indexes = (row: string[], key: Column): number[] =>
    row.flatMap((cell, i) => (columns[key].includes(headerName(cell)) ? [i] : []));
  const isHeader = (row: string[]): boolean =>
    required.every((group) => group.some((key) => indexes(row, key).length > 0));

  const [best] = DELIMITERS.map((delimiter) => {
    const { data } = papa.parse(text, { delimiter, preview: HEADER_WITHIN_ROWS });
    const scores = data.map((row) =>
      isHeader(row) ? keys.filter((key) => indexes(row, key).length > 0).length : 0,
    );
    const score = Math.max(0, ...scores);
    return { delimiter, score, at: scores.indexOf(score) };
  }).sort((a, b) => b.score - a.score);
  if (!best || best.score === 0)
    throw new InputError(
      `It has no header row with ${listOf(
        required.map((group) => `"${group.join('" or "')}"`),
        'and',
      )}.`,
    );

  const { data, errors } = papa.parse(text, { delimiter: best.delimiter });
  if (errors[0])
    throw new InputError(`Row ${(errors[0].row ?? 0) + 1} has a quote that is misplaced or never closed.`);
  const header = data[best.at] ?? [];
  const places = keys.map((key) => {
    const [index = -1, second] = indexes(header, key);
    if (second !== undefined) throw new InputError(`It has two columns for "${key}".`);
    return [key, index] as const;
  });
  const clean = (cell = ''): string => cell.trim().replace(/^'(?='*[=+\-@])/, '');
  const rows = data.flatMap((row, i) => {
    if (i <= best.at || row.every((cell) => cell.trim() === '') || row.join() === header.join()) return [];
    if (row.slice(header.length).some((cell) => cell.trim() !== ''))
      throw new InputError(
        `Row ${i + 1} has more cells than the header. Put quotes round text that holds the delimiter.`,
      );
    return [
      {
        line: i + 1,
        cells: Object.fromEntries(places.map(([key, index]) => [key, clean(row[index])])) as Record<
          Column,
          string
        >,
      },
    ];
  });
  return { rows, guessed: decoded.guessed };
}
