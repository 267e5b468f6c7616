import { Domain } from '@tutti-cp/concert';
import type { Work } from '../../engine/clock.js';
import { type Literal, type Variable, negated, opposite } from '../../engine/literal.js';
import type { Priority, Propagator } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { ReversibleInt } from '../../engine/reversible.js';
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';
import type { Result } from '../../extraction/extractor.js';
import { LONG } from '../../extraction/instalments.js';
import { mapInSteps, sortInSteps } from '../../extraction/long-work.js';
import type { View } from '../../primitives/view.js';

/** One cell of a constant array, and the literal that says it is the one looked up. */
interface Cell {
  readonly chosen: Literal;
  readonly value: number;
}

/** A result with at most this many values gets a literal for each. */
const MAX_ENCODED_VALUES = 128;

/**
 * The lower half of `result = value of the chosen cell`, on bounds: the result is at least the least
 * value that is left, and cells below its minimum go. Posted on negations, it is the upper half.
 */
class LeastCell implements Propagator {
  readonly priority: Priority = 'fast';
  /** By ascending value. */
  private readonly literals: Int32Array;
  private readonly values: Int32Array;
  private readonly index: Variable;
  private readonly result: Variable;
  /** The cells before this one are all false. */
  private readonly first: ReversibleInt;

  constructor(
    store: Store,
    index: Variable,
    cells: readonly Cell[],
    result: Variable,
    sign: number,
  ) {
    const at = (position: number): Cell => cells[sign > 0 ? position : cells.length - 1 - position];
    this.literals = new Int32Array(cells.length);
    this.values = new Int32Array(cells.length);
    for (let i = 0; i < cells.length; i++) {
      this.literals[i] = at(i).chosen;
      this.values[i] = sign * at(i).value;
    }
    this.index = index;
    this.result = sign > 0 ? result : negated(result);
    this.first = store.reversibleInt(0);
  }

  post(store: Store): void {
    store.onMin(this.result);
    store.onDomain(this.index, 0);
  }

  advise(store: Store): boolean {
    return store.isFalse(this.literals[this.first.getValue()]);
  }

  propagate(store: Store): boolean {
    const { literals, values, result } = this;
    const min = store.min(result);
    let cell = this.first.getValue();
    for (; cell < literals.length && values[cell] < min; cell++) {
      if (!store.setFalse(literals[cell], cell)) return false;
    }
    while (cell < literals.length && store.isFalse(literals[cell])) cell++;
    if (cell === literals.length)
      return store.setMin(result, store.max(result) + 1, literals.length);
    this.first.setValue(cell);
    return store.setMin(result, values[cell], literals.length);
  }

  /** The hint is the cell that was removed, or their number if the result was raised. */
  explain(reason: Reason, hint: number, _variable: Variable, bound: number): void {
    const { literals, values } = this;
    if (hint < literals.length) {
      reason.atLeast(this.result, values[hint] + 1);
      return;
    }
    let end = 0;
    while (end < literals.length && values[end] < bound) end++;
    if (end < literals.length && reason.wasTrue(literals[end])) reason.isTrue(literals[end]);
    else for (let cell = 0; cell < end; cell++) reason.isFalse(literals[cell]);
  }
}

/** The value at the index. `positions` are all its values, and `values` has the number at each. */
export function postLookup(
  extraction: Extraction,
  index: View,
  positions: readonly number[],
  values: readonly number[],
  result: Result,
): Variable {
  const { store } = extraction;
  const distinct = new Set<number>();
  let [min, max] = [Infinity, -Infinity];
  for (const value of values) {
    if (distinct.size <= MAX_ENCODED_VALUES) distinct.add(value);
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  const isEncoded = distinct.size <= MAX_ENCODED_VALUES;
  const outcome = isEncoded ? result.variableIn(Domain.of(distinct)) : result.variable(min, max);
  function* work(): Work {
    yield positions.length;
    if (positions.length > LONG) store.layOutValues(index.variable);
    else index.encodeValues();
    yield positions.length;
    const cellOf = (at: number, i: number): Cell => ({
      chosen: index.equals(at),
      value: values[i],
    });
    const given = yield* mapInSteps(positions, 1, cellOf);
    const cells = yield* sortInSteps(given, ({ value }: Cell): number => value);
    if (isEncoded) yield* postByValue(store, cells, outcome);
    else yield* postOnBounds(store, index.variable, cells, outcome);
  }
  extraction.inSteps(work());
  return outcome;
}

function* postOnBounds(
  store: Store,
  index: Variable,
  cells: readonly Cell[],
  outcome: Variable,
): Work {
  const possible: Cell[] = [];
  yield* mapInSteps(cells, 1, (cell: Cell): void => {
    if (store.contains(outcome, cell.value)) possible.push(cell);
    else store.addClause([opposite(cell.chosen)]);
  });
  if (possible.length === 0) return;
  for (const sign of [1, -1]) store.post(new LeastCell(store, index, possible, outcome, sign));
}

/** A cell implies its value, and a value one of its cells. */
function* postByValue(store: Store, cells: readonly Cell[], outcome: Variable): Work {
  for (let start = 0, end = 0; start < cells.length; start = end) {
    const { value } = cells[start];
    while (end < cells.length && cells[end].value === value) end++;
    const supports = cells.slice(start, end).map(({ chosen }: Cell): Literal => chosen);
    if (supports.length === 1) {
      store.bindEquality(outcome, value, supports[0]);
      continue;
    }
    const isValue = store.equals(outcome, value);
    for (let i = 0; i < supports.length; i++) {
      store.addClause([opposite(supports[i]), isValue]);
      if (i % 256 === 255) yield 1024;
    }
    store.addClause([opposite(isValue), ...supports]);
  }
}
