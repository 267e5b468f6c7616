import type { MethodStatistics, Statistics } from '@tutti-cp/all';

const HEADINGS = ['method', 'seconds', 'solutions', 'bounds'];

/** What each search method took and gave, as a table, and then what they recognised. */
export function methodLines({ methods = [], structures = [] }: Statistics): string[] {
  const rows = methods.map(({ name, seconds, solutions, bounds }: MethodStatistics): string[] =>
    [name, seconds.toFixed(2), solutions, bounds].map(String),
  );
  const table = rows.length === 0 ? [] : [HEADINGS, ...rows];
  const widths = HEADINGS.map((_: string, column: number): number =>
    Math.max(...table.map((row: string[]): number => row[column].length)),
  );
  const pad = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return [
    ...table.map((row: string[]): string => row.map(pad).join('  ')),
    ...structures.map((structure: string): string => `recognised: ${structure}`),
  ];
}
