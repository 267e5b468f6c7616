import { type ArgsOf, Domain, type Operand, kinds } from '@tutti-cp/concert';
import { type Literal, opposite } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';
import { extractConstraint } from '../../extraction/extractor.js';
import type { View } from '../../extraction/view.js';
import type { Extension } from '../../registry/plugin.js';
import { restrict } from '../logic/member.js';
import { type Column, CompactTable } from './compact-table.js';

type Table = ArgsOf<typeof kinds.table>;
type Row = readonly number[];

/** Up to this many rows each gets a literal, which makes for better learnt clauses. */
const MAX_CLAUSE_ROWS = 2048;
/** A compact table takes a bit for each row and value, and may take 128 MB. */
const MAX_COMPACT_BITS = 2 ** 30;

/** The views of the terms, and the rows that their domains allow. */
function prepare(extraction: Extraction, { terms, rows }: Table): [View[], Row[]] {
  const views = terms.map((term: Operand): View => extraction.view(term));
  const fits = (row: Row): boolean =>
    row.every((value: number, column: number): boolean => views[column].contains(value));
  return [views, rows.filter(fits)];
}

/**
 * Each value needs a row that supports it, and a row implies its values (Bacchus, CP 2007). Unit
 * propagation then removes every value with no support. With two columns the other column's value
 * stands for the row.
 */
function postSupports(
  store: Store,
  columns: readonly Column[],
  given: readonly Row[],
  guard: Literal,
): void {
  const isPair = columns.length === 2;
  const rows = isPair
    ? given
    : [...new Map(given.map((row: Row): [string, Row] => [row.join(), row])).values()];
  const literalOf = (row: Row, column: number): Literal =>
    columns[column].get(row[column]) as Literal;
  const selectors = isPair ? [] : rows.map((): Literal => store.newLiteral());
  for (const [column, literals] of columns.entries()) {
    const supports = new Map<number, Literal[]>();
    for (const [value, isValue] of literals)
      supports.set(value, [opposite(guard), opposite(isValue)]);
    for (const [position, row] of rows.entries()) {
      const support = isPair ? literalOf(row, 1 - column) : selectors[position];
      supports.get(row[column])?.push(support);
      if (!isPair) store.addClause([opposite(support), literalOf(row, column)]);
    }
    for (const clause of supports.values()) store.addClause(clause);
  }
}

export function postAllowed(
  extraction: Extraction,
  table: Table,
  guard: Literal,
  maxClauseRows: number = MAX_CLAUSE_ROWS,
): void {
  const { store } = extraction;
  const [views, rows] = prepare(extraction, table);
  if (rows.length === 0) return store.addClause([opposite(guard)]);
  const domains = views.map((view: View, column: number): Domain => {
    const domain = Domain.of(new Set(rows.map((row: Row): number => row[column])));
    restrict(store, view, domain.ranges, guard);
    return domain;
  });
  if (views.length < 2) return;

  const columns = views.map(
    (view: View, column: number): Column =>
      new Map(
        Array.from(domains[column], (value: number): [number, Literal] => [
          value,
          view.equals(value),
        ]),
      ),
  );
  const valueCount = columns.reduce((total: number, { size }: Column): number => total + size, 0);
  const isCompact =
    views.length > 2 && rows.length > maxClauseRows && rows.length * valueCount <= MAX_COMPACT_BITS;
  if (isCompact) store.post(new CompactTable(store, columns, rows, guard));
  else postSupports(store, columns, rows, guard);
}

function postForbidden(extraction: Extraction, table: Table, guard: Literal): void {
  const [views, rows] = prepare(extraction, table);
  const differs = (value: number, column: number): Literal => opposite(views[column].equals(value));
  for (const row of rows) extraction.store.addClause([opposite(guard), ...row.map(differs)]);
}

export const tableExtractor: Extension = extractConstraint(kinds.table, {
  postIf(extraction: Extraction, table: Table, guard: Literal): void {
    (table.allowed ? postAllowed : postForbidden)(extraction, table, guard);
  },
  postNotIf(extraction: Extraction, table: Table, guard: Literal): void {
    (table.allowed ? postForbidden : postAllowed)(extraction, table, guard);
  },
});
