/** Solutions for a spreadsheet. */
import type { Solution } from '@tutti-cp/all';
import type { Problem, Table } from './problem.js';

/** By this a spreadsheet knows UTF-8. */
const BYTE_ORDER_MARK = '\uFEFF';
const FORMULA = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/;

/** A row for each record, under the keys that any of them has. */
export function tableOf(records: readonly object[]): Table {
  const keys = [...new Set(records.flatMap(Object.keys))];
  return [
    keys,
    ...records.map((record: object): Table[0] =>
      keys.map((key: string): Table[0][0] => (record as Record<string, Table[0][0]>)[key]),
    ),
  ];
}

/** Text is quoted, and what a spreadsheet would take for a formula gets an apostrophe. */
export function solutionToCsv(problem: Problem, solution: Solution): string {
  const table = problem.toTable?.(solution) ?? [
    ['name', 'value'],
    ...leavesOf(problem.toJson(solution), ''),
  ];
  const write = (cell: Table[0][0]): string =>
    typeof cell === 'string' && cell !== ''
      ? `"${FORMULA.test(cell) ? "'" : ''}${cell.replaceAll('"', '""')}"`
      : String(cell ?? '');
  return (
    BYTE_ORDER_MARK +
    table.map((row: Table[0]): string => `${row.map(write).join(',')}\r\n`).join('')
  );
}

/** Each plain value of the data, with its path. */
function leavesOf(data: unknown, path: string): Table {
  if (typeof data !== 'object' || data === null)
    return [[path, (data ?? undefined) as Table[0][0]]];
  return Object.entries(data).flatMap(([key, value]: [string, unknown]): Table =>
    leavesOf(value, Array.isArray(data) ? `${path}[${key}]` : path === '' ? key : `${path}.${key}`),
  );
}
