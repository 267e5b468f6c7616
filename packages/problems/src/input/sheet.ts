/** Reads a spreadsheet that was saved as text: finds its header and its separator, and gives rows. */
import Papa from 'papaparse';
import { InputError } from './input-error.js';
import { quote } from './text-reader.js';

export const MAX_SHEET_LENGTH = 16_000_000;
/** Titles and notes may stand above the header. */
const MAX_HEADER_LINE = 100;
const MAX_HEADER_LENGTH = 10_000;
export const SEPARATORS: readonly string[] = [',', ';', '\t', '|', ' '];
/** As in `Width (mm)` and `Width [mm]`. */
const UNIT = /[([]([^()[\]]*)[)\]]$/;
const TOTAL = /^((grand |sub ?)?totals?|sum):?$/i;

/** What a kind of sheet has in its header. */
export interface Layout<Key extends string> {
  /** The headings that each column may have, in lower case. */
  readonly headings: Readonly<Record<Key, readonly string[]>>;
  /** Whether these columns are enough. */
  suffices(has: (key: Key) => boolean): boolean;
  /** The columns that it needs, in words. */
  readonly needs: string;
}

export interface Cell {
  readonly text: string;
  readonly heading: string;
  readonly line: number;
}

export interface Sheet<Key extends string> {
  readonly separator: string;
  readonly headerLine: number;
  /** The cells of each column that it has, from the top. There is at least one row. */
  readonly columns: Partial<Record<Key, readonly Cell[]>>;
  readonly warnings: readonly string[];
}

interface Header<Key extends string> {
  readonly separator: string;
  readonly line: number;
  readonly position: number;
  readonly headings: readonly string[];
  readonly keys: readonly (Key | undefined)[];
}

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export function hasHeader<Key extends string>(text: string, layout: Layout<Key>): boolean {
  const header = findHeader(text, layout);
  // A comment that names columns is too little to go by. A lone # heads the numbers of rows.
  return header !== undefined && !/^#+\s/.test(text.slice(header.position).trimStart());
}

export function readSheet<Key extends string>(text: string, layout: Layout<Key>): Sheet<Key> {
  requireLength(text);
  const header = findHeader(text, layout);
  if (header === undefined) {
    throw new InputError(`expected a header here or below, with ${layout.needs}`, 1);
  }
  const { separator, line: headerLine, headings, keys } = header;
  const rows = rowsBelow(text, header);
  if (rows.length === 0) throw new InputError('there are no rows below this header', headerLine);

  const columns: Partial<Record<Key, readonly Cell[]>> = {};
  const ignored: string[] = [];
  for (const [i, heading] of headings.entries()) {
    const key = keys[i];
    if (key === undefined) {
      if (heading !== '') ignored.push(quote(heading));
    } else if (key in columns) {
      const both = `${quote(headings[keys.indexOf(key)])} and ${quote(heading)}`;
      // A sheet may well have both an id and a name, and either will do.
      if (key !== 'name') throw new InputError(`the columns ${both} mean the same`, headerLine);
    } else {
      columns[key] = rows.map(({ cells, line }: Row): Cell => ({ text: cells[i], heading, line }));
    }
  }
  const warnings = ignored.length === 0 ? [] : [`ignored columns: ${ignored.join(', ')}`];
  return { separator, headerLine, columns, warnings };
}

/** Refuses columns whose headings state different units. */
export function requireOneUnit(columns: readonly (readonly Cell[])[], headerLine: number): void {
  const headings = columns.map(([{ heading }]: readonly Cell[]): string => heading);
  const units = headings.flatMap((heading: string): string | [] => unitOf(heading) ?? []);
  if (new Set(units).size <= 1) return;
  throw new InputError(`${headings.map(quote).join(', ')} must have the same unit`, headerLine);
}

/** Of the lines that could be the header, under any separator, the first with the most columns. */
function findHeader<Key extends string>(
  text: string,
  layout: Layout<Key>,
): Header<Key> | undefined {
  const keyOf = (heading: string): Key | undefined => {
    const words =
      heading
        .replace(UNIT, '')
        .toLowerCase()
        .match(/[\p{L}\d]+/gu)
        ?.join(' ') ?? '';
    const all = Object.keys(layout.headings) as Key[];
    return all.find((key: Key): boolean => layout.headings[key].includes(words));
  };
  let best: Header<Key> | undefined;
  let most = 0;
  for (const separator of SEPARATORS) {
    // Prose has spaces too, so they are the last resort.
    if (separator === ' ' && best !== undefined) break;
    for (let line = 1, position = 0; line <= MAX_HEADER_LINE; line++) {
      const excerpt = text.slice(position, position + MAX_HEADER_LENGTH);
      const headings = tidy(parse(excerpt, separator, 1).data[0] ?? [], separator);
      const keys = headings.map(keyOf);
      const count = new Set(keys).add(undefined).size;
      const isAsGood = count > most || (count === most && isComment(best?.headings ?? []));
      if (isAsGood && layout.suffices((key: Key): boolean => keys.includes(key))) {
        [best, most] = [{ separator, line, position, headings, keys }, count];
      }
      position = text.indexOf('\n', position) + 1;
      if (position === 0) break;
    }
  }
  return best;
}

export function unitOf(heading: string): string | undefined {
  return UNIT.exec(heading)?.[1].trim().toLowerCase();
}

/** The rows that are neither empty nor comments. With `isExcerpt`, an open quote ends them and is no error. */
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
    if (cells.some(Boolean) && !isComment(cells)) rows.push({ line, cells });
  }
  return rows;
}

function requireLength({ length }: string): void {
  if (length > MAX_SHEET_LENGTH)
    throw new InputError(`the sheet is over the limit of ${MAX_SHEET_LENGTH} characters`);
}

function rowsBelow(text: string, header: Header<string>): Row[] {
  const { separator, headings } = header;
  const width = 1 + headings.findLastIndex(Boolean);
  const rows = rowsOf(text.slice(header.position), separator, header.line).filter(
    ({ line }: Row): boolean => line > header.line,
  );
  for (const { line, cells } of rows) {
    const length = Math.max(Math.min(width, cells.length), 1 + cells.findLastIndex(Boolean));
    if (length !== width) {
      const advice =
        length > width ? `: put quotes around cells with ${quote(separator)} in them` : '';
      throw new InputError(
        `the header has ${width} cells, but this row has ${length}${advice}`,
        line,
      );
    }
    if (TOTAL.test(cells.find(Boolean) ?? '')) {
      throw new InputError('this looks like a row of totals: remove it, or rename it', line);
    }
  }
  return rows;
}

/** A row such as `#7,3,4` is no comment: it has a name that starts with `#`. */
function isComment([first = '', ...others]: readonly string[]): boolean {
  return /^#+(\s|$)/.test(first) || (first.startsWith('#') && !others.some(Boolean));
}

function parse(text: string, delimiter: string, preview: number = 0): Papa.ParseResult<string[]> {
  // The fast mode would split all lines to preview one.
  return Papa.parse<string[]>(text, { delimiter, newline: '\n', preview, fastMode: false });
}

function tidy(cells: readonly string[], separator: string): string[] {
  const trimmed = cells.map((cell: string): string => cell.trim().normalize());
  return separator === ' ' ? trimmed.filter(Boolean) : trimmed;
}
