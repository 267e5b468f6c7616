import type { Variable } from '../../engine/literal.js';
import type { Floor } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { Store } from '../../engine/store.js';
import type { Digits } from '../../primitives/digits.js';
import { DigitRule, type Side } from './side.js';

/** `x * y = product`, for numbers that are never negative. `x` may be `y`. */
export class WideProduct extends DigitRule {
  private readonly isSquare: boolean;

  constructor(x: Digits, y: Digits, product: Digits) {
    super([x, y, product]);
    this.isSquare = x === y;
  }

  propagate(store: Store): boolean {
    const [x, y, product] = this.mins;
    const [minusX, minusY, minusProduct] = this.maxes;
    const least = (side: Side): number => Math.max(0, side.min(store));
    return (
      product.raise(store, least(x) * least(y), [x, y]) &&
      minusProduct.raise(store, -minusX.min(store) * minusY.min(store), [minusX, minusY]) &&
      (this.isSquare ? this.takeRoot(store) : this.divide(store, 0) && this.divide(store, 1))
    );
  }

  private divide(store: Store, factor: number): boolean {
    const { mins, maxes } = this;
    const other = 1 - factor;
    const [least, most] = [mins[other].min(store), -maxes[other].min(store)];
    if (most > 0) {
      const bound = Math.ceil(mins[2].min(store) / most);
      if (!mins[factor].raise(store, bound, [mins[2], maxes[other]])) return false;
    }
    if (least <= 0) return true;
    return maxes[factor].raise(store, Math.ceil(maxes[2].min(store) / least), [
      maxes[2],
      mins[other],
    ]);
  }

  private takeRoot(store: Store): boolean {
    const { mins, maxes } = this;
    // A square root that is rounded to a whole number errs on the safe side in both.
    const least = Math.ceil(Math.sqrt(Math.max(0, mins[2].min(store))));
    const most = Math.floor(Math.sqrt(Math.max(0, -maxes[2].min(store))));
    return mins[0].raise(store, least, [mins[2]]) && maxes[0].raise(store, -most, [maxes[2]]);
  }
}

/** For the numbers `x >= 0`, `y >= 1` and `quotient`: the last lies within the bounds of `floor(x / y)`. */
export class WideQuotient extends DigitRule {
  propagate(store: Store): boolean {
    const [x, y, quotient] = this.mins;
    const [minusX, minusY, minusQuotient] = this.maxes;
    const divide = (a: number, b: number): number => (a - (a % b)) / b;
    const least = divide(Math.max(0, x.min(store)), Math.max(1, -minusY.min(store)));
    const most = divide(-minusX.min(store), Math.max(1, y.min(store)));
    return (
      quotient.raise(store, least, [x, minusY]) && minusQuotient.raise(store, -most, [minusX, y])
    );
  }
}

/** The first number is at most the greatest of the others; with a negative sign, at least the least. */
export class WideCeiling extends DigitRule {
  propagate(store: Store): boolean {
    const [result, ...terms] = this.maxes;
    const lower = (least: number, term: Side): number => Math.min(least, term.min(store));
    return result.raise(store, terms.reduce(lower, Infinity), terms);
  }

  floors(_reason: Reason, _hint: number, head: Variable): Floor[] {
    const [result, ...terms] = this.maxes;
    return terms.map((term: Side): Floor => result.floorOf(head, term));
  }
}
