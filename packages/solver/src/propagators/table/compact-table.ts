import type { Work } from '../../engine/clock.js';
import { type Literal, TRUE, opposite } from '../../engine/literal.js';
import type { Propagator } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { ReversibleInt } from '../../engine/reversible.js';
import type { Store } from '../../engine/store.js';
import { mapInSteps } from '../../extraction/long-work.js';
import { RowCover } from './row-cover.js';
import { RowSet, Word } from './row-set.js';

/** The values that occur in a column, each with the literal that says its term takes it. */
export type Column = ReadonlyMap<number, Literal>;

/** An entry is one value of one column. They are numbered by column, after this one for all rows. */
const ALL_ROWS = 0;
/** A table with more words in its masks may pause after each column. */
const WORDS_PER_STEP = 2 ** 18;

/**
 * `guard → the terms are one of the rows`, with the rows that are left as a bit set (Demeulenaere et
 * al., CP 2016). A reason accounts for each row of the removed value, by a fixed term where it can,
 * and else by a value that the row lacks.
 */
export class CompactTable implements Propagator {
  private readonly guard: Literal;
  private readonly literals: Literal[] = [TRUE];
  /** The first entry of each column, and at the end their number. */
  private readonly starts: number[] = [];
  /** The entries of each column, reordered so that those still possible come before its end. */
  private readonly entries: Int32Array;
  private readonly ends: readonly ReversibleInt[];
  private readonly rows: RowSet;
  private readonly cover: RowCover;
  private readonly isLarge: boolean;
  /** 1 while every possible entry is known to have a row. */
  private readonly isFiltered: ReversibleInt;

  /** There must be at least one row. */
  static *of(
    store: Store,
    columns: readonly Column[],
    rows: readonly (readonly number[])[],
    guard: Literal,
  ): Work<CompactTable> {
    let count = ALL_ROWS + 1;
    const entryOf = columns.map(
      (column: Column): Map<number, number> =>
        new Map(Array.from(column.keys(), (value: number): [number, number] => [value, count++])),
    );
    const width = (rows.length + Word.Mask) >> Word.Shift;
    const masks = new Int32Array(count * width);
    yield* mapInSteps(rows, 2 * columns.length, (values: readonly number[], row: number): void => {
      const word = row >> Word.Shift;
      const bit = 1 << (row & Word.Mask);
      masks[ALL_ROWS * width + word] |= bit;
      for (let column = 0; column < columns.length; column++) {
        masks[(entryOf[column].get(values[column]) as number) * width + word] |= bit;
      }
    });
    return new CompactTable(store, columns, masks, width, guard);
  }

  private constructor(
    store: Store,
    columns: readonly Column[],
    masks: Int32Array,
    width: number,
    guard: Literal,
  ) {
    for (const column of columns) {
      this.starts.push(this.literals.length);
      for (const literal of column.values()) this.literals.push(literal);
    }
    this.starts.push(this.literals.length);
    this.isLarge = masks.length > WORDS_PER_STEP;
    this.guard = guard;
    this.entries = Int32Array.from(this.literals.keys());
    this.ends = this.starts.slice(1).map((end: number): ReversibleInt => store.reversibleInt(end));
    this.rows = new RowSet(store, masks, width);
    this.cover = new RowCover(masks, width);
    this.isFiltered = store.reversibleInt(0);
  }

  post(store: Store): void {
    for (const literal of this.literals) store.onFalse(literal);
    store.onTrue(this.guard);
  }

  propagate(store: Store): boolean {
    return store.isFalse(this.guard) || store.inSteps(this.run(store));
  }

  /** The hint is the entry that has no rows left. */
  explain(reason: Reason, hint: number): void {
    const { literals, starts, cover } = this;
    if (hint !== ALL_ROWS) reason.isTrue(this.guard);
    cover.reset(hint);
    for (let pass = 0; pass < 2; pass++) {
      const wantsFixed = pass === 0;
      for (let column = 0; column < this.ends.length; column++) {
        if (hint >= starts[column] && hint < starts[column + 1]) continue;
        for (let entry = starts[column]; entry < starts[column + 1] && !cover.isEmpty; entry++) {
          const literal = wantsFixed ? literals[entry] : opposite(literals[entry]);
          if (reason.wasTrue(literal) && cover.narrow(entry, wantsFixed)) reason.isTrue(literal);
        }
      }
    }
  }

  private *run(store: Store): Work<boolean> {
    const { guard, ends, isLarge } = this;
    for (let column = 0; column < ends.length; column++) {
      this.dropRows(store, column);
      if (isLarge) yield this.rows.width;
    }
    if (this.rows.isEmpty) return store.setFalse(guard, ALL_ROWS);
    if (!store.isTrue(guard) || this.isFiltered.getValue() === 1) return true;
    for (let column = 0; column < ends.length; column++) {
      if (!this.dropValues(store, column)) return false;
      if (isLarge) yield this.rows.width;
    }
    this.isFiltered.setValue(1);
    return true;
  }

  /** Removes the values of the column that have no row left. */
  private dropValues(store: Store, column: number): boolean {
    const { entries, rows, literals } = this;
    let end = this.ends[column].getValue();
    for (let at = end - 1; at >= this.starts[column]; at--) {
      const entry = entries[at];
      if (rows.meets(entry)) continue;
      if (!store.setFalse(literals[entry], entry)) return false;
      this.swap(at, --end);
    }
    this.ends[column].setValue(end);
    return true;
  }

  /** Takes out the rows of the values that the column has lost since the last run. */
  private dropRows(store: Store, column: number): void {
    const { entries, rows } = this;
    const start = this.starts[column];
    const oldEnd = this.ends[column].getValue();
    let end = oldEnd;
    for (let at = end - 1; at >= start; at--) {
      if (store.isFalse(this.literals[entries[at]])) this.swap(at, --end);
    }
    if (end === oldEnd) return;
    this.ends[column].setValue(end);
    this.isFiltered.setValue(0);

    const hasFewerLeft = end - start < oldEnd - end;
    const last = hasFewerLeft ? end : oldEnd;
    for (let at = hasFewerLeft ? start : end; at < last; at++) rows.collect(entries[at]);
    rows.narrow(hasFewerLeft);
  }

  private swap(first: number, second: number): void {
    const entries = this.entries;
    const entry = entries[first];
    entries[first] = entries[second];
    entries[second] = entry;
  }
}
