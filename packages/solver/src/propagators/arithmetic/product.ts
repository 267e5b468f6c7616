import { type ArgsOf, kinds } from '@tutti-cp/concert';
import { type Literal, type Variable, negated } from '../../engine/literal.js';
import { type Floor, floorOn } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';
import { type Result, extractExpression } from '../../extraction/extractor.js';
import type { Sum } from '../../primitives/sum.js';
import type { Extension } from '../../registry/plugin.js';
import { postChoice } from './conditional.js';
import { ProductHull, ProductRule, greatestProduct } from './product-hull.js';
import { extractSquare } from './square.js';

const enum Rule {
  ProductMin,
  ProductMax,
  /** The next two are for the first factor; adding `Second` gives those for the other. */
  FactorMin,
  FactorMax,
  Second = 2,
}

/**
 * `x * y = product` on bounds, while neither factor can be negative. Posted on negations, it covers
 * the other three combinations of signs.
 */
class NonNegativeProduct extends ProductRule {
  propagate(store: Store): boolean {
    const { x, y, product } = this;
    if (!this.lower(store, x, y, 0) || !this.lower(store, y, x, Rule.Second)) return false;
    if (store.min(x) < 0 || store.min(y) < 0) return true;
    return (
      store.setMin(product, store.min(x) * store.min(y), Rule.ProductMin) &&
      store.setMax(product, store.max(x) * store.max(y), Rule.ProductMax) &&
      this.raise(store, x, y, 0) &&
      this.raise(store, y, x, Rule.Second)
    );
  }

  explain(reason: Reason, rule: Rule, _variable: Variable, bound: number): void {
    const { x, y, product } = this;
    const other = rule > Rule.FactorMax ? x : y;
    if (rule === Rule.FactorMax || rule === Rule.FactorMax + Rule.Second) {
      const least = reason.min(other);
      reason.atLeast(other, least).atMost(product, (1 - bound) * least - 1);
      return;
    }
    reason.atLeast(x, 0).atLeast(y, 0);
    if (rule === Rule.ProductMin) {
      if (bound <= 0) return;
      const first = Math.ceil(bound / reason.min(y));
      reason.atLeast(x, first).atLeast(y, Math.ceil(bound / first));
    } else if (rule === Rule.ProductMax) {
      if (reason.max(x) === 0) reason.atMost(x, 0);
      else if (reason.max(y) === 0) reason.atMost(y, 0);
      else reason.atMost(x, reason.max(x)).atMost(y, Math.floor((0 - bound) / reason.max(x)));
    } else {
      reason.atLeast(product, (bound - 1) * reason.max(other) + 1);
      if (bound > 1) reason.atMost(other, reason.max(other));
    }
  }

  /** The factor that does not crawl counts as its bound. For the product, that is the narrower one. */
  floors(reason: Reason, rule: Rule): Floor[] | undefined {
    const { x, y, product } = this;
    if (reason.min(x) < 0 || reason.min(y) < 0) return undefined;
    reason.atLeast(x, 0).atLeast(y, 0);
    const isOnProduct = rule <= Rule.ProductMax;
    const isXNarrower = reason.max(x) - reason.min(x) < reason.max(y) - reason.min(y);
    const [factor, other] = (isOnProduct ? isXNarrower : rule > Rule.FactorMax) ? [y, x] : [x, y];
    const isByMin = rule === Rule.ProductMin || (!isOnProduct && rule % 2 === Rule.FactorMax % 2);
    const size = isByMin ? reason.min(other) : reason.max(other);
    if (size === 0) return undefined;
    if (isByMin) reason.atLeast(other, size);
    else reason.atMost(other, size);
    return isOnProduct
      ? [floorOn(isByMin ? factor : negated(factor), 0, size)]
      : [{ ...floorOn(isByMin ? negated(product) : product, 0), scale: size }];
  }

  private raise(store: Store, factor: Variable, other: Variable, shift: number): boolean {
    const greatest = store.max(other);
    const min = greatest > 0 ? Math.ceil(store.min(this.product) / greatest) : 0;
    return store.setMin(factor, min | 0, Rule.FactorMin + shift);
  }

  /** A maximum that is not negative holds whatever the sign of the factor. */
  private lower(store: Store, factor: Variable, other: Variable, shift: number): boolean {
    const least = store.min(other);
    if (least <= 0) return true;
    const max = Math.floor(Math.max(store.max(this.product), 0) / least);
    return store.setMax(factor, max | 0, Rule.FactorMax + shift);
  }
}

/** Enforces `x * y = product`. */
export function postProduct(store: Store, x: Variable, y: Variable, product: Variable): void {
  const signsOf = (factor: Variable): number[] => {
    if (store.min(factor) >= 0) return [1];
    return store.max(factor) <= 0 ? [-1] : [1, -1];
  };
  const signed = (variable: Variable, sign: number): Variable =>
    sign > 0 ? variable : negated(variable);
  const [xSigns, ySigns] = [signsOf(x), signsOf(y)];
  for (const xSign of xSigns) {
    for (const ySign of ySigns) {
      store.post(
        new NonNegativeProduct(signed(x, xSign), signed(y, ySign), signed(product, xSign * ySign)),
      );
    }
  }
  if (xSigns.length === 1 && ySigns.length === 1) return;
  store.post(new ProductHull(x, y, product));

  // The signs of the product and of one factor give the sign of the other.
  for (const [factor, other] of [
    [x, y],
    [y, x],
  ]) {
    for (const productSign of [1, -1]) {
      for (const otherSign of [1, -1]) {
        store.addClause([
          store.atMost(signed(product, productSign), 0),
          store.atMost(signed(other, otherSign), -1),
          store.atLeast(signed(factor, productSign * otherSign), 1),
        ]);
      }
    }
  }
}

export const timesExtractor: Extension = extractExpression(kinds.times, {
  extract(
    extraction: Extraction,
    args: ArgsOf<typeof kinds.times>,
    result: Result,
  ): Variable | Sum {
    const { store } = extraction;
    const orders = [
      [args.left, args.right],
      [args.right, args.left],
    ];
    for (const [first, second] of orders) {
      const factor = extraction.view(first);
      if (factor.isFixed()) return extraction.sum(second, factor.min());
    }
    for (const [first, second] of orders) {
      const factor = extraction.view(first);
      if (factor.min() !== 0 || factor.max() !== 1) continue;
      const isOne: Literal = factor.atLeast(1);
      return postChoice(extraction, isOne, extraction.view(second), extraction.view(0), result);
    }
    const x = extraction.variable(args.left);
    const y = extraction.variable(args.right);
    if (x === y) return extractSquare(extraction, args.left, result);
    const product = result.variable(
      0 - greatestProduct(store, negated(x), y),
      greatestProduct(store, x, y),
    );
    postProduct(store, x, y, product);
    return product;
  },
});
