import type { IntExpr, Operand } from '../expression.js';
import * as kinds from '../kinds/index.js';
import { type IntVar, isVariable } from '../variable.js';

/** What may be written in place of some variables. */
export type Meanings = ReadonlyMap<IntExpr, LinearForm>;

/** `scale * variable + offset`, or without a variable the constant `offset`. */
export interface Affine {
  readonly variable: IntVar | undefined;
  readonly scale: number;
  readonly offset: number;
}

/** A shared sum is opened once for each use, so beyond this many the rest stay whole. */
const MAX_SUMS = 100_000;

/** A constant plus multiples of terms that are not themselves sums. */
export class LinearForm {
  readonly terms: Map<IntExpr, number> = new Map();
  constant: number = 0;

  static of(operand: Operand | LinearForm, meanings?: Meanings): LinearForm {
    return new LinearForm().add(1, operand, meanings);
  }

  /** Adds `factor * operand`. A term that cancels is dropped, unless it may be undefined. */
  add(factor: number, operand: Operand | LinearForm, meanings?: Meanings): this {
    const items = [operand];
    const factors = [factor];
    for (let sums = 0; items.length > 0;) {
      const given = items.pop() as Operand | LinearForm;
      const weight = exact(factors.pop() as number);
      const item = (sums < MAX_SUMS && meanings?.get(given as IntExpr)) || given;
      if (typeof item === 'number') {
        this.constant = exact(this.constant + exact(weight * item));
      } else if (item instanceof LinearForm || (kinds.linear.matches(item) && sums < MAX_SUMS)) {
        const { terms, coefficients } = item instanceof LinearForm ? item.args() : item.args;
        for (let i = terms.length - 1; i >= 0; i--) {
          items.push(terms[i]);
          factors.push(weight * coefficients[i]);
        }
        sums++;
      } else {
        const total = exact((this.terms.get(item) ?? 0) + weight);
        if (total !== 0 || item.partial) this.terms.set(item, total);
        else this.terms.delete(item);
      }
    }
    return this;
  }

  /** Whether no number has outgrown what doubles hold exactly. */
  get isExact(): boolean {
    return !Number.isNaN(this.constant) && ![...this.terms.values()].includes(NaN);
  }

  /** The arguments of an equal `linear` expression. */
  args(): { terms: readonly Operand[]; coefficients: readonly number[] } {
    return {
      terms: [...this.terms.keys(), 1],
      coefficients: [...this.terms.values(), this.constant],
    };
  }

  asAffine(): Affine | undefined {
    if (this.terms.size > 1 || !this.isExact) return undefined;
    const [[variable, scale] = [undefined, 1]] = this.terms;
    if (variable !== undefined && !isVariable(variable)) return undefined;
    return { variable, scale, offset: this.constant };
  }
}

/** The value, or `NaN` if it may have been rounded. */
function exact(value: number): number {
  return Number.isSafeInteger(value) ? value + 0 : NaN;
}
