import type { Reason } from '../engine/reason.js';
import type { SolverVar } from './variable.js';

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
    this.reason.atLeast(view.variable, Math.ceil(view.inner(bound)));
    return this;
  }

  atMost(variable: SolverVar, bound: number): this {
    const { view } = variable;
    this.reason.atMost(view.variable, Math.floor(view.inner(bound)));
    return this;
  }

  equal(variable: SolverVar, value: number): this {
    const { view } = variable;
    this.reason.equal(view.variable, view.inner(value));
    return this;
  }

  notEqual(variable: SolverVar, value: number): this {
    const { view } = variable;
    const inner = view.inner(value);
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
