import type { Store } from '../engine/store.js';
import type { View } from '../primitives/view.js';
import type { Decision } from './brancher.js';

/** Scores a variable that is not fixed. The least score wins, and of equals the first. */
export type Score = (view: View, decision: Decision, store: Store) => number;

export const VARIABLE_SCORES = {
  first: (): number => 0,
  smallestDomain: (view: View): number => view.size(),
  largestDomain: (view: View): number => -view.size(),
  smallestMin: (view: View): number => view.min(),
  largestMin: (view: View): number => -view.min(),
  smallestMax: (view: View): number => view.max(),
  largestMax: (view: View): number => -view.max(),
  /** The widest gap between the two least values. */
  maxRegret: (view: View, _decision: Decision, store: Store): number =>
    view.min() - view.outer(store.nextValue(view.variable, store.min(view.variable))),
  /** The smallest domain, and of those the one in most failures. */
  mostConstrained: (view: View, decision: Decision): number =>
    view.size() + 1 / (2 + decision.weight(view.variable)),
  /** Boussemart et al., ECAI 2004, with weights on variables. */
  domainOverWeight: (view: View, decision: Decision): number =>
    view.size() / (1 + decision.weight(view.variable)),
  random: (_view: View, decision: Decision): number => decision.random.fraction(),
} satisfies Record<string, Score>;

/** A built-in rule, or a score for the variable at `index`, of which the least wins. */
export type VariableChoice = keyof typeof VARIABLE_SCORES | ((view: View, index: number) => number);
