import { type IntExpr, type Operand, kinds, postOrder } from '@tutti-cp/concert';

/** A sum of terms that are not themselves sums, each with its coefficient. */
export class LinearForm {
  readonly terms: Map<IntExpr, number> = new Map();
  constant: number = 0;

  /** Adds `factor * operand`. Factors are passed down, so a shared sum is opened only once. */
  add(factor: number, operand: Operand): this {
    if (!kinds.linear.matches(operand)) return this.addTerm(factor, operand);
    const sums = postOrder([operand], (node: IntExpr): boolean => kinds.linear.matches(node));
    const factors = new Map<Operand, number>([[operand, factor]]);
    for (const sum of sums.reverse()) {
      if (!kinds.linear.matches(sum)) continue;
      for (const [i, term] of sum.args.terms.entries()) {
        const share = exact((factors.get(sum) ?? 0) * sum.args.coefficients[i]);
        if (kinds.linear.matches(term)) factors.set(term, exact((factors.get(term) ?? 0) + share));
        else this.addTerm(share, term);
      }
    }
    return this;
  }

  addForm({ terms, constant }: LinearForm): this {
    for (const [term, coefficient] of terms) this.addTerm(coefficient, term);
    return this.addTerm(1, constant);
  }

  /** Whether no number has outgrown what doubles hold exactly. */
  get isExact(): boolean {
    return ![this.constant, ...this.terms.values()].some(Number.isNaN);
  }

  private addTerm(factor: number, term: Operand): this {
    if (typeof term === 'number') this.constant = exact(this.constant + exact(factor * term));
    else this.terms.set(term, exact((this.terms.get(term) ?? 0) + factor));
    return this;
  }
}

/** The value, or `NaN` if it may have been rounded. */
export function exact(value: number): number {
  return Number.isSafeInteger(value) ? value : NaN;
}
