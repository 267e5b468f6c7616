import {
  BoolVar,
  type Constraint,
  type IntVar,
  type Operand,
  isVariable,
  kinds,
  scalarProduct,
} from '@tutti-cp/concert';

/** A variable that is a function of one other, and so needs no engine variable. */
export interface Alias {
  readonly source: IntVar;
  /** An affine expression or a condition, over `source` alone. */
  readonly definition: Operand;
}

interface Affine {
  readonly terms: Map<IntVar, number>;
  constant: number;
}

/** Deeper expressions are not worth a look. */
const MAX_DEPTH = 3;

/** Finds the constraints that merely name something: `x = 2y + 1`, `b ⇔ x <= 3`, `b ⇔ not c`. */
export class Aliases {
  private readonly aliases: Map<IntVar, Alias> = new Map();
  /** For each alias, some variable further along its chain of sources. */
  private readonly shortcuts: Map<IntVar, IntVar> = new Map();
  private readonly firstNew: number;

  /** Variables with an index below `firstNew` are extracted already, and cannot become aliases. */
  constructor(firstNew: number) {
    this.firstNew = firstNew;
  }

  get(variable: IntVar): Alias | undefined {
    return this.aliases.get(variable);
  }

  /** Records the constraint as an alias if it is one; it then needs no extraction. */
  absorb(constraint: Constraint): boolean {
    if (constraint.depth > MAX_DEPTH + 1) return false;
    if (kinds.iff.matches(constraint)) {
      const { left, right } = constraint.args;
      return this.nameCondition(left, right) || this.nameCondition(right, left);
    }
    if (!kinds.compare.matches(constraint) || constraint.args.relation !== 'eq') return false;
    const difference = differenceOf(constraint.args.left, constraint.args.right);
    if (difference?.terms.size !== 2) return false;

    // Booleans and earlier variables make the better sources.
    const rank = (variable: IntVar): number => (variable instanceof BoolVar ? -1 : variable.index);
    const [first, second] = [...difference.terms.keys()].sort(
      (a: IntVar, b: IntVar): number => rank(a) - rank(b),
    );
    return this.nameAffine(second, first, difference) || this.nameAffine(first, second, difference);
  }

  private nameCondition(name: Constraint, condition: Constraint): boolean {
    if (!isVariable(name)) return false;
    const source = soleVariable(condition);
    return source !== undefined && this.define(name, source, condition);
  }

  private nameAffine(name: IntVar, source: IntVar, { terms, constant }: Affine): boolean {
    const sign = terms.get(name) as number;
    const scale = terms.get(source) as number;
    if (Math.abs(sign) !== 1 || scale === 0) return false;
    const isCopy = scale === -sign && constant === 0;
    const definition = isCopy ? source : scalarProduct([-sign * scale, -sign], [source, constant]);
    return this.define(name, source, definition);
  }

  private define(name: IntVar, source: IntVar, definition: Operand): boolean {
    if (name.index < this.firstNew || this.aliases.has(name)) return false;
    const origin = this.originOf(source);
    if (origin === name) return false;
    this.aliases.set(name, { source, definition });
    this.shortcuts.set(name, origin);
    return true;
  }

  private originOf(variable: IntVar): IntVar {
    let origin = variable;
    for (let next; (next = this.shortcuts.get(origin)) !== undefined;) origin = next;
    for (let step = variable; step !== origin;) {
      const next = this.shortcuts.get(step) as IntVar;
      this.shortcuts.set(step, origin);
      step = next;
    }
    return origin;
  }
}

/** The variable of a condition that amounts to one literal. */
function soleVariable(condition: Constraint): IntVar | undefined {
  if (kinds.not.matches(condition)) return soleVariable(condition.args.operand);
  if (kinds.compare.matches(condition)) {
    const terms = differenceOf(condition.args.left, condition.args.right)?.terms;
    return terms?.size === 1 ? [...terms.keys()][0] : undefined;
  }
  return isVariable(condition) ? condition : undefined;
}

/** `left - right`, if that is affine in at most two variables, with modest numbers. */
function differenceOf(left: Operand, right: Operand): Affine | undefined {
  const affine: Affine = { terms: new Map(), constant: 0 };
  return accumulate(affine, 1, left) && accumulate(affine, -1, right) ? affine : undefined;
}

function accumulate(affine: Affine, factor: number, operand: Operand): boolean {
  if (Math.abs(factor) > 2 ** 20) return false;
  if (typeof operand === 'number') return Math.abs((affine.constant += factor * operand)) < 2 ** 40;
  if (isVariable(operand)) {
    return affine.terms.set(operand, (affine.terms.get(operand) ?? 0) + factor).size <= 2;
  }
  if (!kinds.linear.matches(operand)) return false;
  const { coefficients, terms } = operand.args;
  return terms.every((term: Operand, i: number): boolean =>
    accumulate(affine, factor * coefficients[i], term),
  );
}
