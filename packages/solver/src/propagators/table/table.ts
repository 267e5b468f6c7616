import { type ArgsOf, Domain, kinds } from '@tutti-cp/concert';
import type { Work } from '../../engine/clock.js';
import { type Literal, opposite } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import { affords } from '../../extraction/allowance.js';
import type { Extraction } from '../../extraction/extraction.js';
import { eitherWay, extractConstraint } from '../../extraction/extractor.js';
import { mapInSteps, viewsOf } from '../../extraction/long-work.js';
import type { View } from '../../primitives/view.js';
import type { Extension } from '../../registry/plugin.js';
import { restrict } from '../../primitives/restrict.js';
import { type Column, CompactTable } from './compact-table.js';

type Table = ArgsOf<typeof kinds.table>;
type Row = readonly number[];

/** Up to this many rows each gets a literal, which makes for better learnt clauses. */
const MAX_CLAUSE_ROWS = 2048;
/** A compact table takes a bit for each row and value, and may take 128 MB. */
const MAX_COMPACT_BITS = 2 ** 30;
const BITS_PER_LITERAL = 2 ** 11;

/** The views of the terms, and the rows that their domains allow. */
function* prepare(extraction: Extraction, { terms, rows }: Table): Work<[View[], Row[]]> {
  const views = yield* viewsOf(extraction, terms);
  const possible: Row[] = [];
  yield* mapInSteps(rows, 1 + views.length, (row: Row): void => {
    if (row.every((value: number, column: number): boolean => views[column].contains(value)))
      possible.push(row);
  });
  return [views, possible];
}

function* distinct(rows: readonly Row[]): Work<Row[]> {
  const byText = new Map<string, Row>();
  yield* mapInSteps(rows, 4 * rows[0].length, (row: Row): unknown => byText.set(row.join(), row));
  return [...byText.values()];
}

/**
 * Each value needs a row that supports it, and a row implies its values (Bacchus, CP 2007). Unit
 * propagation then removes every value with no support. With two columns the other column's value
 * stands for the row.
 */
function* postSupports(
  store: Store,
  columns: readonly Column[],
  given: readonly Row[],
  guard: Literal,
): Work {
  const isPair = columns.length === 2;
  const rows = isPair ? given : yield* distinct(given);
  const literalOf = (row: Row, column: number): Literal =>
    columns[column].get(row[column]) as Literal;
  const selectors = isPair ? [] : yield* mapInSteps(rows, 1, (): Literal => store.newLiteral());
  for (const [column, literals] of columns.entries()) {
    const supports = new Map<number, Literal[]>();
    for (const [value, isValue] of literals)
      supports.set(value, [opposite(guard), opposite(isValue)]);
    yield* mapInSteps(rows, 4, (row: Row, position: number): void => {
      const support = isPair ? literalOf(row, 1 - column) : selectors[position];
      supports.get(row[column])?.push(support);
      if (!isPair) store.addClause([opposite(support), literalOf(row, column)]);
    });
    for (const clause of supports.values()) {
      store.addClause(clause);
      yield clause.length;
    }
  }
}

export function* postAllowed(
  extraction: Extraction,
  table: Table,
  guard: Literal,
  maxClauseRows: number = MAX_CLAUSE_ROWS,
): Work {
  const { store } = extraction;
  const [views, rows] = yield* prepare(extraction, table);
  if (rows.length === 0) return store.addClause([opposite(guard)]);
  const listed: number[][] = [];
  for (const [column, view] of views.entries()) {
    const values = new Set<number>();
    yield* mapInSteps(rows, 1, (row: Row): unknown => values.add(row[column]));
    listed.push(Array.from(Float64Array.from(values).sort()));
    restrict(store, view, Domain.of(listed[column]).ranges, guard);
    yield 8 * values.size;
  }
  if (views.length < 2) return;

  const columns: Column[] = [];
  for (const [column, view] of views.entries()) {
    const literals = new Map<number, Literal>();
    yield* mapInSteps(listed[column], 4, (value: number): unknown =>
      literals.set(value, view.equals(value)),
    );
    columns.push(literals);
  }
  const valueCount = columns.reduce((total: number, { size }: Column): number => total + size, 0);
  const bits = rows.length * valueCount;
  const isCompact =
    views.length > 2 &&
    rows.length > maxClauseRows &&
    bits <= MAX_COMPACT_BITS &&
    affords(extraction, bits / BITS_PER_LITERAL, rows.length / 2);
  if (isCompact) store.post(yield* CompactTable.of(store, columns, rows, guard));
  else yield* postSupports(store, columns, rows, guard);
}

function* postForbidden(extraction: Extraction, table: Table, guard: Literal): Work {
  const [views, rows] = yield* prepare(extraction, table);
  const differs = (value: number, column: number): Literal => opposite(views[column].equals(value));
  yield* mapInSteps(rows, 4 * views.length, (row: Row): void =>
    extraction.store.addClause([opposite(guard), ...row.map(differs)]),
  );
}

function post(extraction: Extraction, table: Table, truth: boolean, guard: Literal): Work {
  return (table.allowed === truth ? postAllowed : postForbidden)(extraction, table, guard);
}

export const tableExtractor: Extension = extractConstraint(kinds.table, eitherWay(post));
