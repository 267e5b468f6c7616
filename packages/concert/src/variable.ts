import type { Domain } from './domain.js';
import { Constraint, IntExpr, type Operand } from './expression.js';
import type { Kind } from './kind.js';
import type { Model } from './model.js';

const VARIABLE: Kind = { name: 'variable', package: '@tutti-cp/concert' };

/** A decision variable, made by `Model.intVar`. */
export class IntVar extends IntExpr {
  declare readonly model: Model;
  /** The position in `model.variables`. */
  readonly index: number;
  readonly domain: Domain;

  /** @internal */
  constructor(model: Model, index: number, domain: Domain) {
    super(VARIABLE, undefined, model, 0, false);
    this.index = index;
    this.domain = domain;
  }

  override toString(): string {
    return this.getName() || `variable ${this.index}`;
  }
}

/** A 0/1 variable that is also a constraint, made by `Model.boolVar`. It is a valid `IntVar`. */
export class BoolVar extends Constraint implements IntVar {
  declare readonly model: Model;
  /** The position in `model.variables`. */
  readonly index: number;
  readonly domain: Domain;

  /** @internal */
  constructor(model: Model, index: number, domain: Domain) {
    super(VARIABLE, undefined, model, 0, false);
    this.index = index;
    this.domain = domain;
  }

  override toString(): string {
    return this.getName() || `variable ${this.index}`;
  }
}

/** Whether the operand is an integer or Boolean variable. */
export function isVariable(operand: Operand): operand is IntVar {
  return typeof operand === 'object' && operand.kind === VARIABLE;
}
