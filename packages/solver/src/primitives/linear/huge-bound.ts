import { floorDivide } from '@tutti-cp/concert/structure';
import { type Literal, type Variable, negated } from '../../engine/literal.js';
import type { Floor, Priority, Propagator } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { Store } from '../../engine/store.js';
import type { Sum } from '../sum.js';

/** `LinearBound` for sums that could pass 2^53. It reckons in big integers, and is many times slower. */
export class HugeBound implements Propagator {
  readonly priority: Priority = 'normal';
  private readonly variables: Variable[] = [];
  private readonly coefficients: bigint[] = [];
  private readonly bound: bigint;
  private readonly guard: Literal;

  /** Stands for `guard → sign * sum <= bound`. The sum may be in any form. */
  constructor(sum: Sum, sign: number, bound: number, guard: Literal) {
    const totals = new Map<Variable, bigint>();
    for (const [i, term] of sum.variables.entries()) {
      const variable = Math.min(term, negated(term));
      const coefficient = BigInt((variable === term ? sign : -sign) * sum.coefficients[i]);
      totals.set(variable, (totals.get(variable) ?? 0n) + coefficient);
    }
    for (const [variable, coefficient] of totals) {
      if (coefficient === 0n) continue;
      this.variables.push(coefficient > 0n ? variable : negated(variable));
      this.coefficients.push(coefficient > 0n ? coefficient : -coefficient);
    }
    this.bound = BigInt(bound) - BigInt(sign * sum.constant);
    this.guard = guard;
  }

  post(store: Store): void {
    for (const variable of this.variables) store.onMin(variable);
    store.onTrue(this.guard);
  }

  propagate(store: Store): boolean {
    const { variables, coefficients } = this;
    let slack = this.bound;
    for (const [i, variable] of variables.entries())
      slack -= coefficients[i] * BigInt(store.min(variable));
    store.shouldPause(2 * variables.length);
    if (slack < 0n) return store.setFalse(this.guard, variables.length);
    if (!store.isTrue(this.guard)) return true;
    return variables.every((variable: Variable, i: number): boolean =>
      store.setMax(variable, store.min(variable) + Number(slack / coefficients[i]), i),
    );
  }

  /** The hint is the term that was pruned, or their number if the guard was. */
  explain(reason: Reason, hint: number, _variable: Variable, bound: number): void {
    const { variables, coefficients } = this;
    let spare = -1n - this.bound;
    for (const [i, variable] of variables.entries())
      spare += coefficients[i] * BigInt(i === hint ? 1 - bound : reason.min(variable));
    if (hint < variables.length) reason.isTrue(this.guard);

    for (const [i, variable] of variables.entries()) {
      if (i === hint) continue;
      const min = reason.min(variable);
      const gain = min - reason.rootMin(variable);
      const given = Math.min(gain, Number(floorDivide(spare, coefficients[i])));
      spare -= BigInt(given) * coefficients[i];
      reason.atLeast(variable, min - given);
    }
  }

  floors(reason: Reason, hint: number): Floor[] | undefined {
    const [constant, ...numbers] = [-this.bound, ...this.coefficients].map(Number);
    if (hint === numbers.length || ![constant, ...numbers].every(Number.isSafeInteger))
      return undefined;
    reason.isTrue(this.guard);
    const variables = this.variables.toSpliced(hint, 1);
    return [
      { scale: numbers[hint], variables, coefficients: numbers.toSpliced(hint, 1), constant },
    ];
  }
}

/** Whether the sum, less `bound`, is to go to a `HugeBound`. Strict extraction refuses it instead. */
export function isHuge(store: Store, sum: Sum, bound: number): boolean {
  return store.isLenient && sum.magnitude(store) + Math.abs(bound) > Number.MAX_SAFE_INTEGER;
}
