import { readFileSync } from 'node:fs';

/** The rows of a tab-separated file whose first line names at least the given columns. */
export function readTsv<Column extends string>(
  path: string,
  columns: readonly Column[],
): { line: number; cells: Record<Column, string> }[] {
  const [header, ...rows] = readFileSync(path, 'utf8')
    .split(/\r?\n/)
    .map((line: string): string[] => line.split('\t').map((cell: string): string => cell.trim()));
  const missing = columns.find((column: Column): boolean => !header.includes(column));
  if (missing !== undefined) throw new Error(`${path}:1: there is no column "${missing}"`);

  const records: { line: number; cells: Record<Column, string> }[] = [];
  for (const [index, row] of rows.entries()) {
    const line = index + 2;
    if (row.join('') === '') continue;
    const cells = {} as Record<Column, string>;
    for (const column of columns) {
      cells[column] = row[header.indexOf(column)];
      if (cells[column] === undefined) throw new Error(`${path}:${line}: "${column}" is missing`);
    }
    records.push({ line, cells });
  }
  return records;
}
