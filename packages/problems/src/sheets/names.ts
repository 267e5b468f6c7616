import type { Cell } from '../input/sheet.js';

export const NAME_HEADINGS: readonly string[] = ['name', 'id', 'label'];

/** The name of each row on one line, or its number where it has none. */
export function namesOf(column: readonly Cell[] | undefined, rows: number): string[] {
  return Array.from(
    { length: rows },
    (_: unknown, row: number): string =>
      column?.[row].text.replace(/[\s\p{Cc}]+/gu, ' ') || String(row + 1),
  );
}
