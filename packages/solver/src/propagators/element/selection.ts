import type { Work } from '../../engine/clock.js';
import { type Literal, type Variable, negated } from '../../engine/literal.js';
import { type Floor, type Priority, type Propagator, floorOn } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';
import type { Result } from '../../extraction/extractor.js';
import { CONSTRAINT_WORK, mapInSteps } from '../../extraction/long-work.js';
import { Sum } from '../../primitives/sum.js';
import type { View } from '../../primitives/view.js';
import { FEW_VALUES, postEqual } from '../../primitives/linear/equal.js';

/** One of several views, of which exactly one is chosen. */
export interface Option {
  readonly chosen: Literal;
  readonly view: View;
}

/** With at most this many options times values, the result follows the chosen view value by value. */
const MAX_VALUE_CLAUSES = 400;

/** The result is at least the least minimum among the options that are left. */
class LeastOption implements Propagator {
  readonly priority: Priority;
  private readonly literals: readonly Literal[];
  private readonly variables: readonly Variable[];
  private readonly scales: readonly number[];
  private readonly offsets: readonly number[];
  private readonly result: Variable;
  /** The option that last kept the result's minimum possible. While it does, nothing can change. */
  private support: number = 0;

  /** With a negative sign it works on the negations, and so bounds the maximum. */
  constructor(options: readonly Option[], result: Variable, sign: number) {
    this.priority = options.length > 4 ? 'normal' : 'fast';
    this.literals = options.map(({ chosen }: Option): Literal => chosen);
    this.variables = options.map(({ view }: Option): Variable =>
      sign > 0 ? view.variable : negated(view.variable),
    );
    this.scales = options.map(({ view }: Option): number => view.scale);
    this.offsets = options.map(({ view }: Option): number => sign * view.offset + 0);
    this.result = sign > 0 ? result : negated(result);
  }

  post(store: Store): void {
    for (const [option, variable] of this.variables.entries()) {
      if (!store.isFixed(variable)) store.onMin(variable, option);
      store.onFalse(this.literals[option], option);
    }
  }

  advise(store: Store, option: number): boolean {
    return option === this.support || !this.supports(store, this.support);
  }

  propagate(store: Store): boolean {
    const { literals } = this;
    if (this.supports(store, this.support)) return true;
    const current = store.min(this.result);
    let least = store.max(this.result) + 1;
    for (let option = 0; option < literals.length && least > current; option++) {
      if (store.isFalse(literals[option])) continue;
      const min = this.minOf(store, option);
      if (min >= least) continue;
      least = min;
      this.support = option;
    }
    return store.setMin(this.result, least);
  }

  explain(reason: Reason, _hint: number, _variable: Variable, bound: number): void {
    const { literals, variables, scales, offsets } = this;
    for (let option = 0; option < literals.length; option++) {
      const needed = Math.ceil((bound - offsets[option]) / scales[option]);
      if (needed <= reason.rootMin(variables[option])) continue;
      if (reason.wasFalse(literals[option])) reason.isFalse(literals[option]);
      else reason.atLeast(variables[option], needed | 0);
    }
  }

  floors(reason: Reason): Floor[] {
    return this.literals.flatMap((literal: Literal, option: number): Floor[] => {
      if (!reason.wasFalse(literal))
        return [floorOn(this.variables[option], this.offsets[option], this.scales[option])];
      reason.isFalse(literal);
      return [];
    });
  }

  private minOf(store: Store, option: number): number {
    return this.scales[option] * store.min(this.variables[option]) + this.offsets[option];
  }

  private supports(store: Store, option: number): boolean {
    return (
      !store.isFalse(this.literals[option]) && this.minOf(store, option) <= store.min(this.result)
    );
  }
}

function sumOf({ scale, variable, offset }: View): Sum {
  return new Sum(offset).add(scale, variable);
}

/** The value of the chosen option. The caller sees to it that exactly one is chosen. */
export function postSelection(
  extraction: Extraction,
  given: readonly Option[],
  result: Result,
): Variable | Sum {
  const { store } = extraction;
  const options = given.filter(({ chosen }: Option): boolean => !store.isFalse(chosen));
  if (options.length <= 1) return options.length === 0 ? new Sum() : sumOf(options[0].view);

  const [min, max] = hullOf(options.map(({ view }: Option): View => view));
  const outcome = result.variable(min, max);
  const byValue = options.length * (max - min + 1) <= MAX_VALUE_CLAUSES && options.length > 2;
  extraction.inSteps(tie(extraction, options, outcome, byValue));
  return outcome;
}

/** The same among many views, which are chosen by the values of `index`. All but a little is put off. */
export function postLongSelection(
  extraction: Extraction,
  index: View,
  positions: readonly number[],
  views: readonly View[],
  result: Result,
): Variable {
  const outcome = result.variable(...hullOf(views));
  function* work(): Work {
    yield views.length;
    extraction.store.layOutValues(index.variable);
    const optionAt = (view: View, i: number): Option => ({
      chosen: index.equals(positions[i]),
      view,
    });
    yield* tie(extraction, yield* mapInSteps(views, 4, optionAt), outcome, false);
  }
  extraction.inSteps(work());
  return outcome;
}

function hullOf(views: readonly View[]): [number, number] {
  let [min, max] = [Infinity, -Infinity];
  for (const view of views) {
    min = Math.min(min, view.min());
    max = Math.max(max, view.max());
  }
  return [min, max];
}

function* tie(
  extraction: Extraction,
  options: readonly Option[],
  outcome: Variable,
  byValue: boolean,
): Work {
  const { store } = extraction;
  for (const { chosen, view } of options) {
    yield CONSTRAINT_WORK;
    const difference = sumOf(view).add(-1, outcome);
    if (byValue) {
      postEqual(store, difference, 0, chosen, store.max(outcome) - store.min(outcome) < FEW_VALUES);
    } else {
      extraction.postAtMost(difference.times(-1), 0, chosen);
      extraction.postAtMost(difference, 0, chosen);
    }
  }
  for (const sign of [1, -1]) {
    if (options.length === 2 && postBetween(extraction, options, outcome, sign)) continue;
    const least = new LeastOption(options, outcome, sign);
    yield options.length;
    store.post(least);
    yield options.length;
  }
}

/** Where one of two options is never the smaller, the other bounds the result outright. */
function postBetween(
  extraction: Extraction,
  [first, second]: readonly Option[],
  outcome: Variable,
  sign: number,
): boolean {
  for (const [{ view: low }, { view: high }] of [
    [first, second],
    [second, first],
  ]) {
    if (sign > 0 ? low.max() > high.min() : low.min() < high.max()) continue;
    const excess = new Sum(low.offset).add(low.scale, low.variable).add(-1, outcome);
    extraction.postAtMost(excess.times(sign), 0);
    return true;
  }
  return false;
}
