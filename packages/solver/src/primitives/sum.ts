import { type Variable, negated } from '../engine/literal.js';
import type { Store } from '../engine/store.js';
import { OverflowError } from '../errors.js';

/** `value`, unless doubles may have rounded it. */
export function exact(value: number): number {
  if (Math.abs(value) > Number.MAX_SAFE_INTEGER) {
    throw new OverflowError('a sum could pass 2^53, beyond which it is not exact');
  }
  return value + 0;
}

/** A linear expression over engine variables, which is built up in place. */
export class Sum {
  variables: Variable[] = [];
  coefficients: number[] = [];
  constant: number;

  constructor(constant: number = 0) {
    this.constant = constant;
  }

  add(coefficient: number, variable: Variable): this {
    this.coefficients.push(exact(coefficient));
    this.variables.push(variable);
    return this;
  }

  addConstant(value: number): this {
    this.constant = exact(this.constant + exact(value));
    return this;
  }

  addSum(factor: number, other: Sum): this {
    const { variables, coefficients } = other;
    for (let i = 0; i < variables.length; i++) this.add(factor * coefficients[i], variables[i]);
    return this.addConstant(factor * other.constant);
  }

  /** A new sum, `factor` times this one. */
  times(factor: number): Sum {
    return new Sum().addSum(factor, this);
  }

  min(store: Store): number {
    let total = this.constant;
    for (let i = 0; i < this.variables.length; i++) {
      const coefficient = this.coefficients[i];
      const variable = this.variables[i];
      total += coefficient * (coefficient > 0 ? store.min(variable) : store.max(variable));
    }
    return total + 0;
  }

  max(store: Store): number {
    let total = this.constant;
    for (let i = 0; i < this.variables.length; i++) {
      const coefficient = this.coefficients[i];
      const variable = this.variables[i];
      total += coefficient * (coefficient > 0 ? store.max(variable) : store.min(variable));
    }
    return total + 0;
  }

  /** @internal The minimum and the maximum, even if partial sums pass 2^53. Beyond it they are rounded. */
  range(store: Store): [number, number] {
    if (this.magnitude(store) <= Number.MAX_SAFE_INTEGER) return [this.min(store), this.max(store)];
    let [min, max] = [BigInt(this.constant), BigInt(this.constant)];
    for (const [i, coefficient] of this.coefficients.entries()) {
      const variable = coefficient > 0 ? this.variables[i] : negated(this.variables[i]);
      min += BigInt(Math.abs(coefficient)) * BigInt(store.min(variable));
      max += BigInt(Math.abs(coefficient)) * BigInt(store.max(variable));
    }
    return [Number(min), Number(max)];
  }

  /** A bound on the absolute value of every partial sum. */
  magnitude(store: Store): number {
    let total = Math.abs(this.constant);
    for (let i = 0; i < this.variables.length; i++) {
      const variable = this.variables[i];
      total += Math.abs(this.coefficients[i]) * Math.max(-store.min(variable), store.max(variable));
    }
    return total;
  }

  /**
   * Rewrites the sum so that each variable occurs once, is not fixed, and has a positive coefficient.
   * Throws an `OverflowError` if it could leave the range where doubles are exact.
   */
  normalize(store: Store): this {
    exact(this.magnitude(store));
    const { variables, coefficients } = this;
    const places = variables.length > SHORT ? new Map<Variable, number>() : undefined;
    let count = 0;
    for (let i = 0; i < variables.length; i++) {
      if (store.isFixed(variables[i])) {
        this.constant += coefficients[i] * store.min(variables[i]);
        continue;
      }
      const variable = Math.min(variables[i], negated(variables[i]));
      const coefficient = variable === variables[i] ? coefficients[i] : -coefficients[i];
      const place = places === undefined ? variables.indexOf(variable) : places.get(variable);
      if (place !== undefined && place >= 0 && place < count) {
        coefficients[place] += coefficient;
      } else {
        places?.set(variable, count);
        variables[count] = variable;
        coefficients[count++] = coefficient;
      }
    }

    let kept = 0;
    for (let i = 0; i < count; i++) {
      if (coefficients[i] === 0) continue;
      variables[kept] = coefficients[i] > 0 ? variables[i] : negated(variables[i]);
      coefficients[kept++] = Math.abs(coefficients[i]);
    }
    if (kept < variables.length) variables.length = coefficients.length = kept;
    return this;
  }
}

/** Up to this many terms, a scan finds repeats faster than a map. */
const SHORT = 16;
