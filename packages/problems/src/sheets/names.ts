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

/** A name that comes again gets a number, as in `Mill (2)`. */
export function distinct(names: readonly string[]): string[] {
  const taken = new Set<string>();
  const copies = new Map<string, number>();
  return names.map((name: string): string => {
    let own = name;
    while (taken.has(own))
      own = `${name} (${copies.set(name, (copies.get(name) ?? 1) + 1).get(name)})`;
    taken.add(own);
    return own;
  });
}
