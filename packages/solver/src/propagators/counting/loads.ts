import { placeOf, totalOf } from '@tutti-cp/concert/structure';
import type { Work } from '../../engine/clock.js';
import { type Literal, type Variable, opposite } from '../../engine/literal.js';
import type { Reason } from '../../engine/reason.js';
import type { ReversibleInt } from '../../engine/reversible.js';
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';
import { Sum } from '../../primitives/sum.js';
import type { View } from '../../primitives/view.js';
import { nextAdmitted } from '../placement/listed-values.js';
import { type Direction, Placement } from '../placement/placement.js';

/** Terms with weights that are not negative, and bins that hold those of one value each. */
export interface Loading {
  readonly terms: readonly View[];
  readonly weights: readonly number[];
  /** In ascending order. */
  readonly values: readonly number[];
  /** One for each value; and one more for all other values together, if terms may take those. */
  readonly loads: readonly View[];
}

interface Bin {
  readonly load: View;
  /** The minimum of the load that the slack accounts for. */
  readonly counted: ReversibleInt;
  readonly packed: ReversibleInt;
  /** The term that came in last, or `NONE`. */
  readonly latest: ReversibleInt;
}

const NONE = -1;

/**
 * Each load is the weight in its bin. A load is at least the weight of the terms that are fixed to it,
 * and the minima of the loads add up to at most the total weight. Once all terms are fixed, that makes
 * each minimum exact. Tags and hints for bins are numbered after those for terms.
 */
class Loads extends Placement {
  private readonly weights: readonly number[];
  private readonly values: readonly number[];
  private readonly bins: readonly Bin[];
  /** For each term in a bin, the one that came in before it. */
  private readonly earlier: Int32Array;
  /** The total weight less the minima of the loads. */
  private readonly slack: ReversibleInt;
  /** 1 once the slack is used up, and the loads have been fixed. */
  private readonly isTight: ReversibleInt;

  constructor(
    store: Store,
    { terms, weights, values, loads }: Loading,
    orders: readonly (readonly number[])[],
    guard: Literal,
  ) {
    super(store, terms, orders, guard);
    this.weights = weights;
    this.values = values;
    this.bins = loads.map((load: View): Bin => ({
      load,
      counted: store.reversibleInt(0),
      packed: store.reversibleInt(0),
      latest: store.reversibleInt(NONE),
    }));
    this.earlier = new Int32Array(terms.length);
    this.slack = store.reversibleInt(totalOf(weights));
    this.isTight = store.reversibleInt(0);
  }

  override post(store: Store): void {
    super.post(store);
    for (const [place, bin] of this.bins.entries()) {
      store.onBounds(bin.load.variable, this.views.length + place);
      this.count(bin);
    }
  }

  override advise(store: Store, tag: number): boolean {
    if (tag < this.views.length) return super.advise(store, tag);
    this.count(this.bins[tag - this.views.length]);
    return true;
  }

  /** After the terms' hints come one for the minimum of each load, and one for a lack of slack. */
  override explain(reason: Reason, hint: number, variable: Variable, bound: number): void {
    const place = hint - 2 * this.views.length;
    if (place < 0) return super.explain(reason, hint, variable, bound);
    reason.isTrue(this.guard);
    if (place === this.bins.length) return this.explainSlack(reason);
    const bin = this.bins[place];
    this.explainWeight(reason, bin, bin.load.outer(bound - 1) + 1);
  }

  protected override *run(store: Store): Work<boolean> {
    if (!(yield* super.run(store))) return false;
    const { bins, slack, isTight } = this;
    const hint = 2 * this.views.length + bins.length;
    if (slack.getValue() < 0) return store.fail(hint);
    if (slack.getValue() > 0 || isTight.getValue() === 1) return true;
    isTight.setValue(1);
    return bins.every(({ load, counted }: Bin): boolean =>
      store.setMax(load.variable, Math.floor(load.inner(counted.getValue())), hint),
    );
  }

  protected nextFree(
    store: Store,
    term: number,
    value: number,
    direction: Direction,
    last: number,
  ): number {
    const { values, bins } = this;
    const weight = this.weights[term];
    const slack = this.slack.getValue();
    let visits = 0;
    const fits = (place: number): boolean => {
      const { load, packed, counted } = bins[place];
      const needed = packed.getValue() + weight;
      visits++;
      return needed <= load.max() && needed - counted.getValue() <= slack;
    };
    const fitsOthers = bins.length > values.length && fits(values.length);
    const free = nextAdmitted(values, fits, fitsOthers, value, direction, last);
    store.shouldPause(visits >> 2);
    return free;
  }

  protected take(store: Store, term: number, value: number): boolean {
    const { values, weights } = this;
    if (weights[term] === 0) return true;
    const listed = placeOf(values, value);
    const place = values[listed] === value ? listed : values.length;
    const bin = this.bins[place];
    const { load, packed, latest } = bin;
    packed.setValue(packed.getValue() + weights[term]);
    this.earlier[term] = latest.getValue();
    latest.setValue(term);
    const least = Math.ceil(load.inner(packed.getValue()));
    if (!store.setMin(load.variable, least, 2 * this.views.length + place)) return false;
    this.count(bin);
    return true;
  }

  protected explainFull(reason: Reason, term: number, first: number, last: number): void {
    const { values, bins } = this;
    const [start, end] = [placeOf(values, first), placeOf(values, last + 1)];
    const full = bins.slice(start, end);
    if (bins.length > values.length && end - start <= last - first) full.push(bins[values.length]);
    let needsSlack = false;
    for (const bin of full) {
      const { load } = bin;
      const excess = load.outer(reason.max(load.variable)) + 1 - this.weights[term];
      const weight = this.explainWeight(reason, bin, excess);
      if (weight < excess) needsSlack = true;
      else reason.atMost(load.variable, Math.floor(load.inner(weight + this.weights[term] - 1)));
    }
    if (needsSlack) this.explainSlack(reason);
  }

  private count({ load, counted }: Bin): void {
    const rise = load.min() - counted.getValue();
    if (rise <= 0) return;
    counted.setValue(load.min());
    this.slack.setValue(this.slack.getValue() - rise);
  }

  /** Adds terms that were fixed to the bin until they weigh `enough`, and returns their weight. */
  private explainWeight(reason: Reason, { latest }: Bin, enough: number): number {
    let weight = 0;
    for (
      let term = latest.getValue();
      term !== NONE && weight < enough;
      term = this.earlier[term]
    ) {
      const { variable } = this.views[term];
      const value = reason.min(variable);
      if (value !== reason.max(variable)) continue;
      reason.equal(variable, value);
      weight += this.weights[term];
    }
    return weight;
  }

  private explainSlack(reason: Reason): void {
    for (const { load } of this.bins) reason.atLeast(load.variable, reason.min(load.variable));
  }
}

/** Enforces `guard → each load is the weight in its bin`, in space that is linear in the input. */
export function* postLoads(
  extraction: Extraction,
  loading: Loading,
  orders: readonly (readonly number[])[],
  guard: Literal,
): Work {
  const { store } = extraction;
  const shortfall = new Sum(totalOf(loading.weights));
  for (const load of loading.loads) {
    if (load.min() < 0) store.addClause([opposite(guard), load.atLeast(0)]);
    shortfall.add(-load.scale, load.variable).addConstant(-load.offset);
    yield 4;
  }
  extraction.postAtMost(shortfall, 0, guard);
  yield loading.loads.length;
  store.post(new Loads(store, loading, orders, guard));
}
