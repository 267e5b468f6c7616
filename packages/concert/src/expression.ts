import { Domain } from './domain.js';
import { ModelError, ORIGIN, describe } from './errors.js';
import { formulaOf } from './formula.js';
import type { Kind } from './kind.js';
import type * as Arithmetic from './algebra/arithmetic.js';
import type * as Logic from './algebra/logic.js';
import type { Model } from './model.js';

let arithmetic: typeof Arithmetic;
let logic: typeof Logic;

/**
 * Kinds make expressions, and the methods of expressions need kinds. Importing them here would make
 * a cycle that fails in some load orders, so `model.ts` hands them over instead.
 */
export function provideKinds(arithmeticKinds: typeof Arithmetic, logicKinds: typeof Logic): void {
  arithmetic = arithmeticKinds;
  logic = logicKinds;
}

/** What may stand wherever an integer is expected. */
export type Operand = IntExpr | number;

/**
 * An integer expression: an immutable node of a kind, with arguments that may hold further
 * expressions. Division, modulo, power and element are undefined for some values; the nearest
 * enclosing constraint is then false.
 */
export class IntExpr {
  readonly kind: Kind;
  /** The arguments, in the shape that the kind declares. `kind.matches(expr)` gives their type. */
  readonly args: unknown;
  /** The model whose variables occur in this expression, if any do. */
  readonly model: Model | undefined;
  /** The length of the longest path to a variable or constant. */
  readonly depth: number;
  /** Whether it has an integer subexpression, or is one, that may be undefined. */
  readonly partial: boolean;
  /** @internal False if it is known that only its own function may be undefined. */
  mayLackOperand: boolean;
  private label: string;
  private attachment: unknown;
  /** Its share of `Model.size`, which is negated once something has counted it. */
  private signedWeight: number;

  /** @internal */
  constructor(
    kind: Kind,
    args: unknown,
    model: Model | undefined,
    depth: number,
    partial: boolean,
    weight: number = 0,
  ) {
    this.kind = kind;
    this.args = args;
    this.model = model;
    this.depth = depth;
    this.partial = this.mayLackOperand = partial;
    this.label = '';
    this.attachment = undefined;
    this.signedWeight = weight;
  }

  /** @internal For the error where two copies of the package meet. */
  get origin(): string {
    return ORIGIN;
  }

  /** Sixteen times its share of `Model.size`, with the nodes below it that it was the first to use. */
  get weight(): number {
    return Math.abs(this.signedWeight);
  }

  /** @internal The weight for the first caller, and 0 for later ones, so that it counts once. */
  claimWeight(): number {
    const weight = this.signedWeight;
    if (weight <= 0) return 0;
    this.signedWeight = -weight;
    return weight;
  }

  /** The name, or the empty string. */
  getName(): string {
    return this.label;
  }

  setName(name: string): this {
    if (typeof name !== 'string') {
      throw new ModelError(`setName: expected a string, but got ${describe(name)}`);
    }
    this.label = name;
    return this;
  }

  /** The attached object, if any. It is the application's own, and is not saved with the model. */
  getObject(): unknown {
    return this.attachment;
  }

  setObject(object: unknown): this {
    this.attachment = object;
    return this;
  }

  plus(other: Operand): IntExpr {
    return arithmetic.linear.create({ coefficients: [1, 1], terms: [this, other] });
  }

  minus(other: Operand): IntExpr {
    return arithmetic.linear.create({ coefficients: [1, -1], terms: [this, other] });
  }

  negate(): IntExpr {
    return this.times(-1);
  }

  times(other: Operand): IntExpr {
    return Number.isSafeInteger(other)
      ? arithmetic.linear.create({ coefficients: [other as number], terms: [this] })
      : arithmetic.times.create({ left: this, right: other });
  }

  /** The quotient, truncated towards zero. */
  div(divisor: Operand): IntExpr {
    return arithmetic.div.create({ left: this, right: divisor });
  }

  /** The remainder of `div`, which has the sign of this expression. */
  mod(divisor: Operand): IntExpr {
    return arithmetic.mod.create({ left: this, right: divisor });
  }

  /** The power. A negative exponent gives `1 div base^-exponent`, and `0^0` is 1. */
  pow(exponent: Operand): IntExpr {
    return arithmetic.pow.create({ left: this, right: exponent });
  }

  abs(): IntExpr {
    return arithmetic.abs.create({ term: this });
  }

  eq(other: Operand): Constraint {
    return logic.compare.create({ left: this, relation: 'eq', right: other });
  }

  ne(other: Operand): Constraint {
    return logic.compare.create({ left: this, relation: 'ne', right: other });
  }

  lt(other: Operand): Constraint {
    return logic.compare.create({ left: this, relation: 'lt', right: other });
  }

  le(other: Operand): Constraint {
    return logic.compare.create({ left: this, relation: 'le', right: other });
  }

  gt(other: Operand): Constraint {
    return logic.compare.create({ left: this, relation: 'gt', right: other });
  }

  ge(other: Operand): Constraint {
    return logic.compare.create({ left: this, relation: 'ge', right: other });
  }

  /** True when the expression takes one of the values. */
  in(values: Domain | Iterable<number>): Constraint {
    const domain = values instanceof Domain ? values : Domain.of(values);
    return logic.member.create({ term: this, ranges: domain.ranges });
  }

  /** The name if there is one, else a short formula. */
  toString(): string {
    return this.label === '' ? formulaOf(this) : this.label;
  }
}

/** A condition on variables. As an integer expression it is 1 when it holds, and 0 when not. */
export class Constraint extends IntExpr {
  and(other: Constraint): Constraint {
    return logic.and.create({ operands: [this, other] });
  }

  or(other: Constraint): Constraint {
    return logic.or.create({ operands: [this, other] });
  }

  not(): Constraint {
    return logic.not.create({ operand: this });
  }

  implies(other: Constraint): Constraint {
    return this.not().or(other);
  }

  iff(other: Constraint): Constraint {
    return logic.iff.create({ left: this, right: other });
  }

  xor(other: Constraint): Constraint {
    return logic.xor.create({ operands: [this, other] });
  }
}
