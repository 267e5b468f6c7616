import { Constraint } from '@tutti-cp/concert';
import {
  type Brancher,
  type Decision,
  type Extraction,
  type Literal,
  type ReversibleInt,
  type Store,
  TRUE,
  type View,
  opposite,
} from '@tutti-cp/solver';
import { Pins } from '../large/fragment.js';
import { Orders } from '../large/orders.js';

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
  readonly orders: Orders;
  private readonly extraction: Extraction;
  /** By the variables' indices, those that have been looked up at the root. */
  private readonly targets: (View | Literal | undefined)[];
  private readonly cursor: ReversibleInt;
  /** The cursor runs through the common pins, and then through the others. */
  private common: Pins = new Pins();
  private own: Pins = new Pins();
  /** The depth at which all common pins held last, or -1. */
  private commonDepth: number = -1;
  private isSwitched: boolean = false;
  private readonly dropped: Set<number> = new Set();

  constructor(extraction: Extraction) {
    this.extraction = extraction;
    this.orders = new Orders(extraction.model);
    this.targets = new Array(extraction.model.variables.length).fill(undefined);
    this.cursor = extraction.store.reversibleInt(0);
  }

  /** At a restart. The episode is abandoned once more pins have proved impossible than `own` allows. */
  begin(common: Pins, own: Pins): this {
    this.common = common;
    this.own = own;
    this.commonDepth = -1;
    this.dropped.clear();
    this.cursor.setValue(0);
    if (this.extraction.store.depth === 0) {
      for (const index of [...common.variables, ...own.variables])
        this.targets[index] ??= this.lookUp(index);
    }
    return this;
  }

  /** Takes other pins besides the common ones. Returns the depth to go back to; nothing if the common ones do not hold. */
  switchTo(own: Pins): number | undefined {
    if (this.commonDepth < 0) return undefined;
    this.own = own;
    this.isSwitched = true;
    this.dropped.clear();
    return this.commonDepth;
  }

  decide(store: Store, decision: Decision): boolean {
    const { common, own, cursor } = this;
    const shared = common.variables.length;
    const length = shared + own.variables.length;
    if (this.isSwitched) cursor.setValue(Math.min(shared, cursor.getValue()));
    this.isSwitched = false;
    const first = cursor.getValue();
    if (first < shared) this.commonDepth = -1;
    for (let position = first; position < length; position++) {
      if (position === shared && this.commonDepth < 0) this.commonDepth = store.depth;
      if (this.dropped.has(position)) continue;
      const state =
        position < shared
          ? this.pursue(common, position, store, decision)
          : this.pursue(own, position - shared, store, decision);
      if (state === Pin.Decided) {
        cursor.setValue(position);
        return true;
      }
      if (state === Pin.Impossible && this.dropped.add(position).size > own.allowance)
        return decision.abandon();
    }
    cursor.setValue(length);
    return false;
  }

  private pursue(
    { variables, mins, maxes }: Pins,
    position: number,
    store: Store,
    decision: Decision,
  ): Pin {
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
    const variable = extraction.model.variables.at(index);
    // An order has a literal only if it was first asked for at the root.
    if (variable === undefined)
      return extraction.store.depth === 0 ? this.orders.literalFor(index, extraction) : TRUE;
    return variable instanceof Constraint
      ? extraction.literal(variable)
      : extraction.view(variable);
  }
}
