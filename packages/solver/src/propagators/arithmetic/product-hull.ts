import { type Variable, negated } from '../../engine/literal.js';
import type { Priority, Propagator } from '../../engine/propagator.js';
import type { Store } from '../../engine/store.js';

export function greatestProduct(store: Store, x: Variable, y: Variable): number {
  const withMin = Math.max(store.min(x) * store.min(y), store.min(x) * store.max(y));
  return Math.max(withMin, store.max(x) * store.min(y), store.max(x) * store.max(y)) + 0;
}

/** A rule for `x * y = product` that follows the bounds of all three. */
export abstract class ProductRule implements Propagator {
  readonly priority: Priority = 'fast';
  protected readonly x: Variable;
  protected readonly y: Variable;
  protected readonly product: Variable;

  constructor(x: Variable, y: Variable, product: Variable) {
    this.x = x;
    this.y = y;
    this.product = product;
  }

  post(store: Store): void {
    for (const variable of [this.x, this.y, this.product]) store.onBounds(variable);
  }

  abstract propagate(store: Store): boolean;
}

/**
 * What holds of `x * y = product` while a factor may have either sign: the product lies between the
 * products of the bounds, and unless it is 0 no factor is larger in size.
 */
export class ProductHull extends ProductRule {
  propagate(store: Store): boolean {
    const { x, y, product } = this;
    const min = 0 - greatestProduct(store, negated(x), y);
    const max = greatestProduct(store, x, y);
    if (store.min(product) < min || store.max(product) > max) {
      const reason = store.reason().bounds(x).bounds(y).done();
      if (!store.setMin(product, min, reason) || !store.setMax(product, max, reason)) return false;
    }
    const size = store.min(product) > 0 ? product : negated(product);
    return store.min(size) <= 0 || (this.limit(store, x, size) && this.limit(store, y, size));
  }

  private limit(store: Store, factor: Variable, size: Variable): boolean {
    const max = store.max(size);
    if (store.min(factor) >= 0 - max && store.max(factor) <= max) return true;
    const reason = store.reason().atLeast(size, 1).atMost(size, max).done();
    return store.setMin(factor, 0 - max, reason) && store.setMax(factor, max, reason);
  }
}
