import { Constraint } from '@tutti-cp/concert';
import {
  type Brancher,
  type Decision,
  type Extraction,
  type Literal,
  type ReversibleInt,
  type Store,
  type View,
  opposite,
} from '@tutti-cp/solver';
import { Pins } from '../large/fragment.js';

const enum Pin {
  Holds,
  Decided,
  Impossible,
}

/**
 * Decides that variables lie where they are pinned, and leaves the rest to activity search. These are
 * ordinary decisions, so all that is learnt under them stays valid.
 */
export class Pinning implements Brancher {
  private readonly extraction: Extraction;
  /** By the variables' indices, those that have been looked up at the root. */
  private readonly targets: (View | Literal | undefined)[];
  private readonly cursor: ReversibleInt;
  private pins: Pins = new Pins();
  private readonly dropped: Set<number> = new Set();
  private allowance: number = 0;

  constructor(extraction: Extraction) {
    this.extraction = extraction;
    this.targets = new Array(extraction.model.variables.length).fill(undefined);
    this.cursor = extraction.store.reversibleInt(0);
  }

  /** At a restart. The episode is abandoned once more than `allowance` pins have proved impossible. */
  begin(pins: Pins, allowance: number): this {
    this.pins = pins;
    this.allowance = allowance;
    this.dropped.clear();
    this.cursor.setValue(0);
    if (this.extraction.store.depth === 0) {
      for (const index of pins.variables) this.targets[index] ??= this.lookUp(index);
    }
    return this;
  }

  decide(store: Store, decision: Decision): boolean {
    const { length } = this.pins.variables;
    for (let position = this.cursor.getValue(); position < length; position++) {
      if (this.dropped.has(position)) continue;
      const state = this.pursue(position, store, decision);
      if (state === Pin.Decided) {
        this.cursor.setValue(position);
        return true;
      }
      if (state === Pin.Impossible && this.dropped.add(position).size > this.allowance) {
        return decision.abandon();
      }
    }
    this.cursor.setValue(length);
    return false;
  }

  private pursue(position: number, store: Store, decision: Decision): Pin {
    const { variables, mins, maxes } = this.pins;
    const target = this.targets[variables[position]] ?? this.lookUp(variables[position]);
    if (typeof target === 'number') {
      if (mins[position] <= 0 && maxes[position] >= 1) return Pin.Holds;
      const literal = mins[position] >= 1 ? target : opposite(target);
      if (store.isTrue(literal)) return Pin.Holds;
      if (store.isFalse(literal)) return Pin.Impossible;
      decision.isTrue(literal);
      return Pin.Decided;
    }
    const { variable } = target;
    const min = Math.max(store.min(variable), Math.ceil(target.inner(mins[position]))) | 0;
    const max = Math.min(store.max(variable), Math.floor(target.inner(maxes[position]))) | 0;
    if (min > max || (min === max && !store.contains(variable, min))) return Pin.Impossible;
    if (min === store.min(variable) && max === store.max(variable)) return Pin.Holds;
    if (min === max && store.hasValueLiterals(variable)) decision.equal(variable, min);
    else if (min > store.min(variable)) decision.atLeast(variable, min);
    else decision.atMost(variable, max);
    return Pin.Decided;
  }

  /** The result holds in this branch only: an alias of a Boolean that is fixed here is a constant. */
  private lookUp(index: number): View | Literal {
    const { extraction } = this;
    const variable = extraction.model.variables[index];
    return variable instanceof Constraint
      ? extraction.literal(variable)
      : extraction.view(variable);
  }
}
