import { type ArgsOf, Domain, type Operand, kinds } from '@tutti-cp/concert';
import { type Literal, opposite } from '../../engine/literal.js';
import type { Extraction } from '../../extraction/extraction.js';
import { extractConstraint } from '../../extraction/extractor.js';
import type { View } from '../../extraction/view.js';
import type { Extension } from '../../registry/plugin.js';
import { restrict } from '../logic/member.js';

type Table = ArgsOf<typeof kinds.table>;
type Row = readonly number[];

/** The views of the terms, and the distinct rows that their domains allow. */
function prepare(extraction: Extraction, { terms, rows }: Table): [View[], Row[]] {
  const views = terms.map((term: Operand): View => extraction.view(term));
  const fits = (row: Row): boolean =>
    row.every((value: number, column: number): boolean => views[column].contains(value));
  const distinct = new Map(rows.filter(fits).map((row: Row): [string, Row] => [row.join(), row]));
  return [views, [...distinct.values()]];
}

/**
 * Each value needs a row that supports it, and a row implies its values (Bacchus, CP 2007). Unit
 * propagation then removes every value with no support. With two columns the other column's value
 * stands for the row.
 */
function postAllowed(extraction: Extraction, table: Table, guard: Literal): void {
  const { store } = extraction;
  const [views, rows] = prepare(extraction, table);
  const unless = opposite(guard);
  if (rows.length === 0) return store.addClause([unless]);
  for (const [column, view] of views.entries()) {
    restrict(store, view, Domain.of(rows.map((row: Row): number => row[column])).ranges, guard);
  }
  if (views.length < 2) return;

  const isPair = views.length === 2;
  const selectors = isPair ? [] : rows.map((): Literal => store.newLiteral());
  for (const [column, view] of views.entries()) {
    const supports = new Map<number, Literal[]>();
    for (const [position, row] of rows.entries()) {
      const isValue = view.equals(row[column]);
      if (!supports.has(row[column])) supports.set(row[column], [unless, opposite(isValue)]);
      const support = isPair ? views[1 - column].equals(row[1 - column]) : selectors[position];
      supports.get(row[column])?.push(support);
      if (!isPair) store.addClause([opposite(support), isValue]);
    }
    for (const clause of supports.values()) store.addClause(clause);
  }
}

function postForbidden(extraction: Extraction, table: Table, guard: Literal): void {
  const [views, rows] = prepare(extraction, table);
  for (const row of rows) {
    const differs = (value: number, column: number): Literal =>
      opposite(views[column].equals(value));
    extraction.store.addClause([opposite(guard), ...row.map(differs)]);
  }
}

export const tableExtractor: Extension = extractConstraint(kinds.table, {
  postIf(extraction: Extraction, table: Table, guard: Literal): void {
    (table.allowed ? postAllowed : postForbidden)(extraction, table, guard);
  },
  postNotIf(extraction: Extraction, table: Table, guard: Literal): void {
    (table.allowed ? postForbidden : postAllowed)(extraction, table, guard);
  },
});
