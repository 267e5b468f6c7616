import { type ArgsOf, MAX_VALUE, type Operand, kinds } from '@tutti-cp/concert';
import { type Variable, negated } from '../../engine/literal.js';
import type { Propagator } from '../../engine/propagator.js';
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';
import { type Result, extractExpression } from '../../extraction/extractor.js';
import { Sum } from '../../primitives/sum.js';
import type { Extension } from '../../registry/plugin.js';
import { extractSquare } from './square.js';

/** The power, or 0 where it is undefined. Far outside the range of variables it is only roughly right. */
function power(base: number, exponent: number): number {
  const value = kinds.pow.evaluate(
    { left: base, right: exponent },
    (operand: Operand): number => operand as number,
  );
  return Number.isNaN(value) ? 0 : Math.max(-2 * MAX_VALUE, Math.min(2 * MAX_VALUE, value));
}

/** The values of `[min, max]` at which a power can be extreme: the ends, with either parity, and near 0. */
function turningPoints(min: number, max: number): number[] {
  return [min, min + 1, -1, 0, 1, max - 1, max].filter(
    (value: number): boolean => value >= min && value <= max,
  );
}

function powerRange(baseMin: number, baseMax: number, min: number, max: number): [number, number] {
  const values = turningPoints(baseMin, baseMax).flatMap((base: number): number[] =>
    turningPoints(min, max).map((exponent: number): number => power(base, exponent)),
  );
  return [Math.min(...values) + 0, Math.max(...values) + 0];
}

/**
 * `base ^ exponent = result` on bounds. The result lies in the range of the power, and each bound of
 * an operand moves, by bisection, past the values for which that range misses the result.
 */
class Power implements Propagator {
  readonly scope: readonly Variable[];

  constructor(base: Variable, exponent: Variable, result: Variable) {
    this.scope = [base, exponent, result];
  }

  post(store: Store): void {
    for (const variable of this.scope) store.onBounds(variable);
  }

  propagate(store: Store): boolean {
    const [base, exponent, result] = this.scope;
    const [min, max] = powerRange(
      store.min(base),
      store.max(base),
      store.min(exponent),
      store.max(exponent),
    );
    if (!store.setMin(result, min) || !store.setMax(result, max)) return false;
    return [0, 1].every(
      (operand: number): boolean => this.shave(store, operand, 1) && this.shave(store, operand, -1),
    );
  }

  /** Raises the minimum of an operand, or with a negative sign that of its negation. */
  private shave(store: Store, operand: number, sign: number): boolean {
    const [base, exponent, result] = this.scope;
    const variable = sign > 0 ? this.scope[operand] : negated(this.scope[operand]);
    const least = store.min(variable);
    const missesUpTo = (limit: number): boolean => {
      const [from, to] = sign > 0 ? [least, limit] : [-limit, -least];
      const [min, max] =
        operand === 0
          ? powerRange(from, to, store.min(exponent), store.max(exponent))
          : powerRange(store.min(base), store.max(base), from, to);
      return min > store.max(result) || max < store.min(result);
    };
    if (!missesUpTo(least)) return true;
    let missing = least;
    for (let high = store.max(variable); missing < high;) {
      const middle = Math.ceil((missing + high) / 2);
      if (missesUpTo(middle)) missing = middle;
      else high = middle - 1;
    }
    return store.setMin(variable, missing + 1);
  }
}

export const powerExtractor: Extension = extractExpression(kinds.pow, {
  extract(
    extraction: Extraction,
    { left, right }: ArgsOf<typeof kinds.pow>,
    result: Result,
  ): Variable | Sum {
    const { store } = extraction;
    const exponent = extraction.variable(right);
    if (store.isFixed(exponent)) {
      const times = store.min(exponent);
      if (times === 0) return new Sum(1);
      if (times === 1) return extraction.sum(left);
      if (times === 2) return extractSquare(extraction, left, result);
    }
    const base = extraction.variable(left);
    const outcome = result.variable(
      ...powerRange(store.min(base), store.max(base), store.min(exponent), store.max(exponent)),
    );
    store.post(new Power(base, exponent, outcome));
    return outcome;
  },
});
