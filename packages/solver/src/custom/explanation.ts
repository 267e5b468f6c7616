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

  min({ view }: SolverVar): number {
    return view.outer(this.reason.min(view.variable));
  }

  max({ view }: SolverVar): number {
    return view.outer(this.reason.max(view.variable));
  }

  contained({ view }: SolverVar, value: number): boolean {
    const inner = view.inner(value);
    return Number.isInteger(inner) && this.reason.contained(view.variable, inner);
  }

  atLeast({ view }: SolverVar, bound: number): this {
    this.reason.atLeast(view.variable, Math.ceil(view.inner(bound)));
    return this;
  }

  atMost({ view }: SolverVar, bound: number): this {
    this.reason.atMost(view.variable, Math.floor(view.inner(bound)));
    return this;
  }

  equal({ view }: SolverVar, value: number): this {
    this.reason.equal(view.variable, view.inner(value));
    return this;
  }

  notEqual({ view }: SolverVar, value: number): this {
    const inner = view.inner(value);
    if (Number.isInteger(inner)) this.reason.notEqual(view.variable, inner);
    return this;
  }

  /** Adds both bounds that the variable had. */
  bounds({ view }: SolverVar): this {
    this.reason.bounds(view.variable);
    return this;
  }

  /** Adds the whole domain that the variable had. */
  domain({ view }: SolverVar): this {
    this.reason.domain(view.variable);
    return this;
  }
}
