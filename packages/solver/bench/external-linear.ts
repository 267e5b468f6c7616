/** A linear inequality as a third party would write it, with nothing but the public API. */
import {
  type ArgsOf,
  type Operand,
  type ValueOf,
  defineConstraint,
  parameter,
} from '@tutti-cp/concert';
import {
  type Extraction,
  type Plugin,
  type Propagator,
  type Reason,
  type ReversibleInt,
  type Store,
  type Variable,
  extractConstraint,
} from '@tutti-cp/solver';

export const budget = defineConstraint({
  name: 'budget',
  parameters: { prices: parameter.integers, amounts: parameter.operands, limit: parameter.integer },
  holds: ({ prices, amounts, limit }, value: ValueOf): boolean =>
    amounts.reduce(
      (spent: number, amount: Operand, i: number): number => spent + prices[i] * value(amount),
      0,
    ) <= limit,
});

/** `Σ price * amount <= limit`, with positive prices and the dearest range first. */
class Budget implements Propagator {
  private readonly prices: readonly number[];
  private readonly amounts: readonly Variable[];
  private readonly ranges: readonly number[];
  private readonly limit: number;
  /** What is left once every amount is at its minimum. */
  private readonly left: ReversibleInt;
  /** The most that one item could still add. */
  private readonly dearest: ReversibleInt;

  constructor(
    store: Store,
    prices: readonly number[],
    amounts: readonly Variable[],
    limit: number,
  ) {
    const rangeOf = (i: number): number =>
      prices[i] * (store.max(amounts[i]) - store.min(amounts[i]));
    const order = [...amounts.keys()].sort(
      (a: number, b: number): number => rangeOf(b) - rangeOf(a),
    );
    this.prices = order.map((i: number): number => prices[i]);
    this.amounts = order.map((i: number): Variable => amounts[i]);
    this.ranges = order.map(rangeOf);
    this.limit = limit;
    this.left = store.reversibleInt(NaN);
    this.dearest = store.reversibleInt(Infinity);
  }

  post(store: Store): void {
    this.amounts.forEach((amount: Variable, item: number): void => store.onMin(amount, item));
  }

  advise(_store: Store, item: number, old: number, bound: number): boolean {
    const left = this.left.getValue() - this.prices[item] * (bound - old);
    this.left.setValue(left);
    return left < this.dearest.getValue();
  }

  propagate(store: Store): boolean {
    const { prices, amounts, ranges } = this;
    if (Number.isNaN(this.left.getValue()))
      this.left.setValue(this.limit - this.leastCost(store, -1));
    const left = this.left.getValue();
    if (left < 0) return store.fail(amounts.length);

    let dearest = 0;
    for (let item = 0; item < amounts.length; item++) {
      if (ranges[item] <= left) {
        dearest = Math.max(dearest, ranges[item]);
        break;
      }
      const least = store.min(amounts[item]);
      let extra = store.max(amounts[item]) - least;
      if (prices[item] * extra > left) {
        extra = Math.floor(left / prices[item]);
        store.setMax(amounts[item], (least + extra) | 0, item);
      }
      dearest = Math.max(dearest, prices[item] * extra);
    }
    this.dearest.setValue(dearest);
    return !store.failed;
  }

  explain(reason: Reason, pruned: number, _variable: Variable, bound: number): void {
    const { prices, amounts } = this;
    const refused = pruned < amounts.length ? prices[pruned] * (1 - bound) : 0;
    let excess = this.leastCost(reason, pruned) + refused - this.limit - 1;
    for (let item = amounts.length - 1; item >= 0; item--) {
      const least = item === pruned ? -Infinity : reason.min(amounts[item]);
      const raised = least - reason.rootMin(amounts[item]);
      if (raised <= 0) continue;
      const waived =
        excess < prices[item] ? 0 : Math.min(raised, Math.floor(excess / prices[item]));
      excess -= waived * prices[item];
      if (waived < raised) reason.atLeast(amounts[item], (least - waived) | 0);
    }
  }

  private leastCost(domains: Store | Reason, except: number): number {
    let cost = 0;
    for (let item = 0; item < this.amounts.length; item++) {
      if (item !== except) cost += this.prices[item] * domains.min(this.amounts[item]);
    }
    return cost;
  }
}

export const budgetPlugin: Plugin = {
  name: 'budget',
  apiVersion: 1,
  extensions: [
    extractConstraint(budget, {
      post(extraction: Extraction, { prices, amounts, limit }: ArgsOf<typeof budget>): void {
        const sum = extraction.sum(-limit);
        amounts.forEach((amount: Operand, i: number): unknown =>
          extraction.sum(amount, prices[i], sum),
        );
        const { coefficients, variables, constant } = sum.normalize(extraction.store);
        extraction.store.post(new Budget(extraction.store, coefficients, variables, -constant));
      },
    }),
  ],
};
