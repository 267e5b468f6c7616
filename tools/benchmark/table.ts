type Row = readonly string[];

/** A Markdown table, padded so that it also reads well in a terminal. */
export function formatTable(header: Row, rows: readonly Row[]): string {
  const cells = [header, ...rows].map((row: Row): Row =>
    row.map((cell: string): string => cell.replaceAll('|', '\\|')),
  );
  const widths = header.map((_: string, column: number): number =>
    Math.max(3, ...cells.map((row: Row): number => row[column].length)),
  );
  const line = (row: Row): string =>
    `| ${row.map((cell: string, column: number): string => cell.padEnd(widths[column])).join(' | ')} |`;
  const rule = widths.map((width: number): string => '-'.repeat(width));
  return [cells[0], rule, ...cells.slice(1)].map(line).join('\n');
}
