/** Splits a spreadsheet that was saved as text into rows and cells. */
import Papa from 'papaparse';
import { InputError } from './input-error.js';

export const MAX_SHEET_LENGTH = 16_000_000;
export const SEPARATORS: readonly string[] = [',', ';', '\t', '|', ' '];

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export function firstRowOf(text: string, separator: string): string[] {
  return tidy(parse(text, separator, 1).data[0] ?? [], separator);
}

/** The rows that are not empty. With `isExcerpt`, an open quote ends them and is no error. */
export function rowsOf(
  text: string,
  separator: string,
  firstLine: number,
  isExcerpt: boolean = false,
): Row[] {
  requireLength(text);
  const { data, errors } = parse(text, separator);
  const rows: Row[] = [];
  let next = firstLine;
  for (const [index, raw] of data.entries()) {
    const line = next;
    next += raw.join('').split('\n').length;
    if (index === errors[0]?.row) {
      if (isExcerpt) break;
      throw new InputError('a quoted cell is not closed, or goes on after its closing quote', line);
    }
    const cells = tidy(raw, separator);
    if (cells.some(Boolean)) rows.push({ line, cells });
  }
  return rows;
}

/** The text of a sheet with a line for each row, for what was not saved as one. */
export function sheetText(rows: readonly (readonly string[])[]): string {
  const onOneLine = (row: readonly string[]): string[] =>
    row.map((cell: string): string => cell.replace(/[\r\n\0]+/g, ' '));
  return Papa.unparse(rows.map(onOneLine), { newline: '\n' });
}

export function requireLength({ length }: string): void {
  if (length > MAX_SHEET_LENGTH)
    throw new InputError(`the sheet is over the limit of ${MAX_SHEET_LENGTH} characters`);
}

/** A row such as `#7,3,4` is no comment: it has a name that starts with `#`. */
export function isComment({ cells: [first = '', ...others] }: Pick<Row, 'cells'>): boolean {
  return /^#+(\s|$)/.test(first) || (first.startsWith('#') && !others.some(Boolean));
}

export function isData(row: Row): boolean {
  return !isComment(row);
}

function parse(text: string, delimiter: string, preview: number = 0): Papa.ParseResult<string[]> {
  // The fast mode would split all lines to preview one.
  return Papa.parse<string[]>(text, { delimiter, newline: '\n', preview, fastMode: false });
}

function tidy(cells: readonly string[], separator: string): string[] {
  const trimmed = cells.map((cell: string): string => cell.trim().normalize());
  return separator === ' ' ? trimmed.filter(Boolean) : trimmed;
}
