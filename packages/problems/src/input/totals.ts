/** Tells a row of totals from a row of data. */
import { wordsOf } from './headings.js';
import { InputError } from './input-error.js';
import type { Row } from './rows.js';
import { anyNumberIn } from './sheet-numbers.js';
import { means } from './translations.js';

/** Sums are shown rounded. */
const TOLERANCE = 1e-6;

/**
 * Refuses a row whose numbers are the sums of those above it. Small numbers add up by chance too, so
 * unless its name or the count of its sums says more, there is only a warning, which is returned.
 */
export function checkTotals(
  rows: readonly Row[],
  columns: readonly number[],
  nameColumn: number,
): string[] {
  const nameOf = ({ cells }: Row): string => cells[nameColumn] ?? '';
  let start = 0;
  for (const [i, row] of rows.entries()) {
    const isCalledSo = means(wordsOf(row.cells.find(Boolean) ?? ''), 'total');
    if (!isCalledSo && i < rows.length - 1) continue;
    const sums = Math.max(
      sumsIn(row, rows.slice(start, i), columns),
      i === rows.length - 1 ? sumsIn(row, rows.slice(0, i), columns) : 0,
    );
    start = i + 1;
    if (sums === 0) continue;
    const standsOut = shapeOf(nameOf(row)) !== shapeOf(nameOf(rows[i - 1]));
    if (isCalledSo || (standsOut && (nameOf(row) === '' || (sums > 1 && i > 2))))
      throw new InputError(
        'this is a row of totals, the sum of those above it: remove it',
        row.line,
      );
    if (nameColumn < 0 || standsOut)
      return [`line ${row.line} is read as data, though it is the sum of the rows above it`];
  }
  return [];
}

/** How many of its cells are sums; 0 if one is another number, or none has two terms. */
function sumsIn({ cells }: Row, above: readonly Row[], columns: readonly number[]): number {
  let [sums, mostTerms] = [0, 0];
  for (const column of columns) {
    const value = anyNumberIn(cells[column] ?? '');
    if (value === undefined) continue;
    const terms = above
      .map((row: Row): number => anyNumberIn(row.cells[column] ?? '') ?? 0)
      .filter(Boolean);
    const sum = terms.reduce((a: number, b: number): number => a + b, 0);
    if (Math.abs(sum - value) > TOLERANCE * Math.abs(value)) return 0;
    mostTerms = Math.max(mostTerms, terms.length);
    sums++;
  }
  return mostTerms > 1 ? sums : 0;
}

/** The same for the names of a series, such as `A`, `B` or `Stop 1`, `Stop 2`. */
function shapeOf(name: string): string {
  return name.replace(/\d+|\b\p{L}\b/gu, '#');
}
