import { Domain } from '@tutti-cp/concert';
import { type Literal, type Variable, negated, opposite } from '../../engine/literal.js';
import type { Priority, Propagator } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { ReversibleInt } from '../../engine/reversible.js';
import type { Store } from '../../engine/store.js';
import type { Result } from '../../extraction/extractor.js';

/** One cell of a constant array, and the literal that says it is the one looked up. */
export interface Cell {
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

/** The value of the chosen cell. The literals are equalities of `index`, and cover its domain. */
export function postLookup(
  store: Store,
  index: Variable,
  given: readonly Cell[],
  result: Result,
): Variable {
  const cells = given.toSorted((a: Cell, b: Cell): number => a.value - b.value);
  const distinct: number[] = [];
  for (const { value } of cells) if (value !== distinct.at(-1)) distinct.push(value);
  if (distinct.length <= MAX_ENCODED_VALUES) {
    const outcome = result.variableIn(Domain.of(distinct));
    postByValue(store, cells, outcome);
    return outcome;
  }

  const outcome = result.variable(distinct[0], distinct[distinct.length - 1]);
  const possible = cells.filter(({ chosen, value }: Cell): boolean => {
    if (!store.contains(outcome, value)) store.addClause([opposite(chosen)]);
    return store.contains(outcome, value);
  });
  if (possible.length === 0) return outcome;
  for (const sign of [1, -1]) store.post(new LeastCell(store, index, possible, outcome, sign));
  return outcome;
}

/** A cell implies its value, and a value one of its cells. */
function postByValue(store: Store, cells: readonly Cell[], outcome: Variable): void {
  for (let start = 0, end = 0; start < cells.length; start = end) {
    const { value } = cells[start];
    while (end < cells.length && cells[end].value === value) end++;
    const supports = cells.slice(start, end).map(({ chosen }: Cell): Literal => chosen);
    if (supports.length === 1) {
      store.bindEquality(outcome, value, supports[0]);
      continue;
    }
    const isValue = store.equals(outcome, value);
    for (const chosen of supports) store.addClause([opposite(chosen), isValue]);
    store.addClause([opposite(isValue), ...supports]);
  }
}
