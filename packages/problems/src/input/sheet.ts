/** Reads a sheet with a header: finds that and its separator, gives columns, and says how it did. */
import type { Account, Format, Settings } from '../problem.js';
import {
  Fit,
  type Layout,
  type Match,
  assignmentsOf,
  matchHeadings,
  unitOf,
  wordsOf,
} from './headings.js';
import { InputError } from './input-error.js';
import {
  type Row,
  SEPARATORS,
  firstRowOf,
  isComment,
  isData,
  requireLength,
  rowsOf,
} from './rows.js';
import { quote } from './text-reader.js';
import { checkTotals } from './totals.js';

/** Titles and notes may stand above the header. */
const MAX_HEADER_LINE = 100;
const MAX_HEADER_LENGTH = 10_000;
const MAX_LISTED = 12;

export interface Cell {
  readonly text: string;
  readonly heading: string;
  readonly line: number;
}

export interface Sheet<Key extends string> extends Account {
  readonly separator: string;
  readonly headerLine: number;
  /** The cells of each column that it has, from the top. There is at least one row. */
  readonly columns: Partial<Record<Key, readonly Cell[]>>;
  /** The columns that have no role. */
  readonly others: readonly (readonly Cell[])[];
}

interface Header<Key extends string> {
  readonly separator: string;
  readonly line: number;
  readonly position: number;
  readonly cells: readonly string[];
  readonly matches: readonly (Match<Key> | undefined)[];
}

/** How a format with this layout is told: by plain English headings, or failing that by any. */
export function recognitionOf<Key extends string>(
  layout: Layout<Key>,
): Required<Pick<Format, 'recognise' | 'resembles'>> {
  const has = (text: string, settings: Settings, leastFit: number): boolean => {
    const header = findHeader(text, layout, settings, leastFit);
    // A comment that names columns is too little to go by. A lone # heads the numbers of rows.
    return header !== undefined && !/^#+\s/.test(text.slice(header.position).trimStart());
  };
  return {
    recognise: (text: string, settings: Settings = {}): boolean => has(text, settings, Fit.plain),
    resembles: (text: string, settings: Settings = {}): boolean => has(text, settings, Fit.guessed),
  };
}

/** For a sheet whose header is not understood: lists the first row with the most cells. */
export function headerError(text: string, needs: string): InputError {
  let [found, line]: [readonly string[], number] = [[], 1];
  for (const separator of SEPARATORS.slice(0, -1))
    for (const row of rowsOf(text.slice(0, MAX_HEADER_LENGTH), separator, 1, true).filter(isData))
      if (row.cells.length > found.length) [found, line] = [row.cells, row.line];
  const seen =
    found.length > 1
      ? `, but found ${listOf(found.filter(Boolean).map(quote), 100)}: name them with --column role=heading`
      : '';
  return new InputError(
    `expected a header here or below, with ${needs}${seen}`,
    found.length > 1 ? line : 1,
  );
}

export function readSheet<Key extends string>(
  text: string,
  layout: Layout<Key>,
  settings: Settings,
): Sheet<Key> {
  requireLength(text);
  const roles = Object.keys(layout.headings);
  const unknown = [...assignmentsOf(settings.column).keys()].find(
    (role: string): boolean => !roles.includes(role),
  );
  if (unknown !== undefined)
    throw new InputError(`--column: ${quote(unknown)} is none of the roles ${roles.join(', ')}`);
  const header = findHeader(text, layout, settings, Fit.guessed);
  if (header === undefined) throw headerError(text, layout.needs);
  const { separator, line: headerLine, cells: headings } = header;
  const below = rowsOf(text.slice(header.position), separator, headerLine).slice(1);
  const rows = below.filter(isData);
  if (rows.length === 0) throw new InputError('there are no rows below this header', headerLine);

  const places = placesOf(header);
  const nameColumn = places.get('name' as Key) ?? -1;
  const read = [...places.values()];
  const totals = checkTotals(
    rows,
    read.filter((i: number): boolean => i !== nameColumn),
    nameColumn,
  );
  for (const row of rows) requireWidth(row, header, 1 + Math.max(...read));
  const cellsAt = (i: number): Cell[] =>
    rows.map(({ cells, line }: Row): Cell => ({
      text: cells[i] ?? '',
      heading: headings[i],
      line,
    }));
  const columns: Partial<Record<Key, readonly Cell[]>> = {};
  for (const [key, i] of places) columns[key] = cellsAt(i);
  const ignored = [...headings.keys()].filter(
    (i: number): boolean => headings[i] !== '' && header.matches[i] === undefined,
  );
  const { notes, warnings } = accountOf(text, header, places, below.filter(isComment));
  const unread =
    ignored.length === 0
      ? []
      : [`ignored columns: ${ignored.map((i: number): string => quote(headings[i])).join(', ')}`];
  return {
    ...{ separator, headerLine, columns, others: ignored.slice(0, MAX_LISTED).map(cellsAt) },
    ...{ notes, warnings: [...unread, ...warnings, ...totals] },
  };
}

/** Refuses columns whose headings state different units. */
export function requireOneUnit(
  columns: readonly (readonly Cell[])[],
  headerLine: number,
): string | undefined {
  const headings = columns.map(([{ heading }]: readonly Cell[]): string => heading);
  const units = headings.flatMap((heading: string): string | [] => unitOf(heading) ?? []);
  if (new Set(units).size <= 1) return units.at(0);
  throw new InputError(`${headings.map(quote).join(', ')} must have the same unit`, headerLine);
}

/** Of the lines that could be the header, under any separator, the first whose columns fit best. */
function findHeader<Key extends string>(
  text: string,
  layout: Layout<Key>,
  { column }: Settings,
  leastFit: number,
): Header<Key> | undefined {
  const assignments = assignmentsOf(column);
  let best: Header<Key> | undefined;
  let most = 0;
  for (const separator of SEPARATORS) {
    // Prose has spaces too, so they are the last resort.
    if (separator === ' ' && best !== undefined) break;
    for (let line = 1, position = 0; line <= MAX_HEADER_LINE; line++) {
      const cells = firstRowOf(text.slice(position, position + MAX_HEADER_LENGTH), separator);
      const matches = matchHeadings(
        cells,
        layout,
        assignments,
        separator === ' ' ? Math.max(leastFit, Fit.variant) : leastFit,
      );
      const fits = new Map<string, number>();
      for (const match of matches) if (match) fits.set(match.key, match.fit);
      const has = (key: string): boolean => fits.has(key);
      const score = [...fits.values()].reduce((a: number, b: number): number => a + b, 0);
      const isAsGood = score > most || (score === most && best !== undefined && isComment(best));
      const hasStated = [...assignments].every(
        ([role, heading]: [string, string]): boolean => heading === '' || has(role),
      );
      if (isAsGood && hasStated && layout.suffices(has))
        [best, most] = [{ separator, line, position, cells, matches }, score];
      position = text.indexOf('\n', position) + 1;
      if (position === 0) break;
    }
  }
  return best;
}

/** The column of each role. */
function placesOf<Key extends string>({ cells, matches, line }: Header<Key>): Map<Key, number> {
  const places = new Map<Key, number>();
  for (const [i, match] of matches.entries()) {
    if (match === undefined) continue;
    const earlier = places.get(match.key);
    // A sheet may well have both an id and a name, and the name says more.
    if (earlier === undefined || (match.key === 'name' && wordsOf(cells[earlier]) === 'id'))
      places.set(match.key, i);
    else if (match.key !== 'name')
      throw new InputError(
        `the columns ${quote(cells[earlier])} and ${quote(cells[i])} mean the same: choose with --column ${match.key}=heading`,
        line,
      );
  }
  return places;
}

/** A row may lack cells at its end, if they are not among the first `needed`. */
function requireWidth(
  { line, cells }: Row,
  { separator, cells: headings }: Header<string>,
  needed: number,
): void {
  const width = 1 + headings.findLastIndex(Boolean);
  const length = Math.max(Math.min(width, cells.length), 1 + cells.findLastIndex(Boolean));
  // Between spaces, the cell that is missing could be any.
  if (length <= width && length >= (separator === ' ' ? width : needed)) return;
  const advice = length > width ? `: put quotes around cells with ${quote(separator)} in them` : '';
  throw new InputError(`the header has ${width} cells, but this row has ${length}${advice}`, line);
}

function accountOf(
  text: string,
  header: Header<string>,
  places: ReadonlyMap<string, number>,
  comments: readonly Row[],
): Account {
  const { cells, matches, position, line, separator } = header;
  const roles = [...places].map(
    ([key, i]: [string, number]): string => `${quote(cells[i])} as ${key}`,
  );
  const above = text
    .slice(0, position)
    .split('\n')
    .flatMap((each: string, i: number): number | [] => (/[^\s,;|]/.test(each) ? i + 1 : []));
  const passed = [...above, ...comments.map((row: Row): number => row.line)];
  const guesses = [...places].filter(
    ([, i]: [string, number]): boolean => matches[i]?.fit === Fit.guessed,
  );
  const looksLikeData = (row: Row): boolean =>
    separator !== ' ' &&
    row.cells.length === cells.length &&
    row.cells.slice(1).some((cell: string): boolean => /^[-+]?\d/.test(cell));
  return {
    notes: [
      `line ${line} is the header, with ${roles.join(', ')}`,
      ...(passed.length === 0
        ? []
        : [`lines passed over as titles or comments: ${passed.join(', ')}`]),
    ],
    warnings: [
      ...guesses.map(
        ([key, i]: [string, number]): string =>
          `${quote(cells[i])} is taken for the ${key}: if it is not, give --column ${key}=heading, or --column ${key}= for none`,
      ),
      ...comments
        .filter(looksLikeData)
        .map(
          (row: Row): string =>
            `line ${row.line}, ${quote(row.cells[0])}, is taken for a comment: if it is data, remove the space after #`,
        ),
    ],
  };
}

/** As many as fit into that many characters. */
function listOf(items: readonly string[], length: number): string {
  const shown = items.filter(
    (_: string, i: number): boolean =>
      i < MAX_LISTED && items.slice(0, i).join(', ').length < length,
  );
  return shown.join(', ') + (shown.length < items.length ? ' and more' : '');
}
