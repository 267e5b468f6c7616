import type { Variable } from '../engine/literal.js';
import type { Store } from '../engine/store.js';
import type { View } from '../primitives/view.js';
import type { Decision } from './brancher.js';

/** Divides the domain of a variable that is not fixed. */
export type Division = (variable: Variable, decision: Decision, store: Store) => boolean;

function midpoint(variable: Variable, store: Store): number {
  return Math.floor((store.min(variable) + store.max(variable)) / 2);
}

/** The value with `rank` smaller ones in the domain. */
function valueAt(variable: Variable, rank: number, store: Store): number {
  let value = store.min(variable);
  const size = store.size(variable);
  if (size === store.max(variable) - value + 1) return value + rank;
  // Counting along a huge domain is not worth it: a value near that rank will do.
  if (size > 4096) return store.nextValue(variable, value + rank - 1);
  for (let i = 0; i < rank; i++) value = store.nextValue(variable, value);
  return value;
}

export const DIVISIONS = {
  min: (variable: Variable, decision: Decision, store: Store): boolean =>
    decision.equal(variable, store.min(variable)),
  max: (variable: Variable, decision: Decision, store: Store): boolean =>
    decision.equal(variable, store.max(variable)),
  /** The value nearest to the mean of the bounds. */
  middle(variable: Variable, decision: Decision, store: Store): boolean {
    const middle = midpoint(variable, store);
    const above = store.nextValue(variable, middle);
    const below = 0 - store.nextValue(variable ^ 1, -middle - 1);
    const isBelowNearer = above + below >= store.min(variable) + store.max(variable);
    return decision.equal(variable, isBelowNearer ? below : above);
  },
  median: (variable: Variable, decision: Decision, store: Store): boolean =>
    decision.equal(variable, valueAt(variable, Math.floor((store.size(variable) - 1) / 2), store)),
  random: (variable: Variable, decision: Decision, store: Store): boolean =>
    decision.equal(variable, valueAt(variable, decision.random.below(store.size(variable)), store)),
  /** The lower half first. */
  split: (variable: Variable, decision: Decision, store: Store): boolean =>
    decision.atMost(variable, midpoint(variable, store)),
  reverseSplit: (variable: Variable, decision: Decision, store: Store): boolean =>
    decision.atLeast(variable, midpoint(variable, store) + 1),
  splitRandom: (variable: Variable, decision: Decision, store: Store): boolean =>
    decision.random.below(2) === 0
      ? decision.atMost(variable, midpoint(variable, store))
      : decision.atLeast(variable, midpoint(variable, store) + 1),
  excludeMin: (variable: Variable, decision: Decision, store: Store): boolean =>
    decision.notEqual(variable, store.min(variable)),
  excludeMax: (variable: Variable, decision: Decision, store: Store): boolean =>
    decision.notEqual(variable, store.max(variable)),
} satisfies Record<string, Division>;

/** A built-in rule, or a function that gives the value to try for the variable at `index`. */
export type ValueChoice = keyof typeof DIVISIONS | ((view: View, index: number) => number);
