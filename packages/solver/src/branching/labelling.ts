import type { ReversibleInt } from '../engine/reversible.js';
import type { Store } from '../engine/store.js';
import { SolverError } from '../errors.js';
import type { View } from '../primitives/view.js';
import type { Brancher, Decision } from './brancher.js';
import { DIVISIONS, type ValueChoice } from './value-choice.js';
import { type Score, VARIABLE_SCORES, type VariableChoice } from './variable-choice.js';

/** Picks a variable and divides its domain, each by a rule, until all are fixed. */
export class Labelling implements Brancher {
  private readonly views: readonly View[];
  private readonly variables: Int32Array;
  private readonly chooseVariable: VariableChoice;
  private readonly chooseValue: ValueChoice;
  /** All variables before this position are fixed. */
  private readonly fixed: ReversibleInt;

  constructor(
    store: Store,
    views: readonly View[],
    chooseVariable: VariableChoice,
    chooseValue: ValueChoice,
  ) {
    this.views = views;
    this.variables = Int32Array.from(views, (view: View): number => view.variable);
    this.chooseVariable = chooseVariable;
    this.chooseValue = chooseValue;
    this.fixed = store.reversibleInt(0);
  }

  decide(store: Store, decision: Decision): boolean {
    const { variables, chooseValue } = this;
    let first = this.fixed.getValue() | 0;
    while (first < variables.length && store.isFixed(variables[first])) first++;
    if (first === variables.length) return false;
    this.fixed.setValue(first);

    const index = this.chooseVariable === 'first' ? first : this.best(store, decision, first);
    if (typeof chooseValue === 'string') {
      return DIVISIONS[chooseValue](variables[index], decision, store);
    }
    const view = this.views[index];
    const value = chooseValue(view, index);
    if (view.contains(value)) return decision.equal(view.variable, view.inner(value));
    throw new SolverError(`chooseValue gave ${value} for variable ${index}, whose domain lacks it`);
  }

  private best(store: Store, decision: Decision, first: number): number {
    const { views, variables, chooseVariable } = this;
    const rule: Score | undefined =
      typeof chooseVariable === 'string' ? VARIABLE_SCORES[chooseVariable] : undefined;
    const own = chooseVariable as (view: View, index: number) => number;
    let best = first;
    let least = Infinity;
    for (let index = first; index < variables.length; index++) {
      if (store.isFixed(variables[index])) continue;
      const score =
        rule === undefined ? own(views[index], index) : rule(views[index], decision, store);
      if (score < least) {
        least = score;
        best = index;
      }
    }
    store.shouldPause((variables.length - first) >> 2);
    return best;
  }
}
