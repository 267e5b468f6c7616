import type { Reason } from '../engine/reason.js';
import type { SolverVar } from './variable.js';

/** A condition on NaN would be left out, and the reason would then claim too much. */
const TAKER = 'an explanation';

/**
 * The reason for one change of a `SolverConstraint`. It shows the domains as they were just before
 * that change, and every condition added must have held then.
 */
export class Explanation {
  private readonly reason: Reason;

  /** @internal */
  constructor(reason: Reason) {
    this.reason = reason;
  }

  min(variable: SolverVar): number {
    const { view } = variable;
    return view.outer(this.reason.min(view.variable));
  }

  max(variable: SolverVar): number {
    const { view } = variable;
    return view.outer(this.reason.max(view.variable));
  }

  contained(variable: SolverVar, value: number): boolean {
    const { view } = variable;
    const inner = view.inner(value);
    return Number.isInteger(inner) && this.reason.contained(view.variable, inner);
  }

  atLeast(variable: SolverVar, bound: number): this {
    const { view } = variable;
    this.reason.atLeast(view.variable, Math.ceil(variable.inner(bound, TAKER)));
    return this;
  }

  atMost(variable: SolverVar, bound: number): this {
    const { view } = variable;
    this.reason.atMost(view.variable, Math.floor(variable.inner(bound, TAKER)));
    return this;
  }

  equal(variable: SolverVar, value: number): this {
    const { view } = variable;
    this.reason.equal(view.variable, variable.inner(value, TAKER));
    return this;
  }

  notEqual(variable: SolverVar, value: number): this {
    const { view } = variable;
    const inner = variable.inner(value, TAKER);
    if (Number.isInteger(inner)) this.reason.notEqual(view.variable, inner);
    return this;
  }

  /** Adds both bounds that the variable had. */
  bounds(variable: SolverVar): this {
    const { view } = variable;
    this.reason.bounds(view.variable);
    return this;
  }

  /** Adds the whole domain that the variable had. */
  domain(variable: SolverVar): this {
    const { view } = variable;
    this.reason.domain(view.variable);
    return this;
  }
}
