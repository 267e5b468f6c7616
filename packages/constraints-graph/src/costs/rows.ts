import { type Constraint, type IntExpr, isVariable, kinds } from '@tutti-cp/concert';
import type { Work } from '@tutti-cp/solver';
import { LinearForm } from './linear-form.js';

/** A comparison of the model, as `form = 0` or `form <= 0`. */
export interface Row {
  readonly source: Constraint;
  readonly form: LinearForm;
  readonly isEquation: boolean;
}

/** The comparisons that hold in every solution. */
export class Rows {
  readonly all: Row[] = [];
  private readonly equations: Map<IntExpr, Row[]> = new Map();

  static *of(constraints: readonly Constraint[]): Work<Rows> {
    const rows = new Rows();
    const enforced = new Set(constraints);
    for (const source of enforced) {
      if (kinds.and.matches(source)) for (const part of source.args.operands) enforced.add(part);
      const row = rowOf(source);
      if (row?.form.isExact) rows.add(row);
      yield 16 * (1 + (row?.form.terms.size ?? 0));
    }
    return rows;
  }

  /** The equations that can be solved for the variable without fractions. */
  defining(variable: IntExpr): readonly Row[] {
    return this.equations.get(variable) ?? [];
  }

  private add(row: Row): void {
    this.all.push(row);
    if (!row.isEquation) return;
    for (const [term, coefficient] of row.form.terms) {
      if (!isVariable(term) || Math.abs(coefficient) !== 1) continue;
      const known = this.equations.get(term);
      if (known === undefined) this.equations.set(term, [row]);
      else known.push(row);
    }
  }
}

function rowOf(source: Constraint): Row | undefined {
  if (kinds.iff.matches(source)) {
    const form = new LinearForm().add(1, source.args.left).add(-1, source.args.right);
    return { source, form, isEquation: true };
  }
  if (!kinds.compare.matches(source) || source.args.relation === 'ne') return undefined;
  const { left, relation, right } = source.args;
  const sign = relation === 'ge' || relation === 'gt' ? -1 : 1;
  const form = new LinearForm().add(sign, left).add(-sign, right);
  if (relation === 'lt' || relation === 'gt') form.add(1, 1);
  return { source, form, isEquation: relation === 'eq' };
}
