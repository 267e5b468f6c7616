import type { Solver } from '../solver.js';
import type { SolverConstraint } from './constraint.js';
import type { SolverContext } from './context.js';
import type { SolverVar } from './variable.js';

/** What a variable has lost since the demon last ran for it. It is good only during this run. */
export interface DomainDelta {
  readonly variable: SolverVar;
  readonly oldMin: number;
  readonly oldMax: number;
  /** The values that have gone, in ascending order. */
  removed(): number[];
}

/** It fails the node by a change that fails, by `fail`, or by returning false. */
export type DemonAction = (delta: DomainDelta) => boolean | void;

/** All waiting `immediate` demons run before any `fast` one, and all demons before constraints. */
export type DemonPriority = 'immediate' | 'fast';

/** Code that runs when a variable changes. */
export class Demon {
  /** @internal Absent for a constraint, which is pushed instead. */
  readonly action: DemonAction | undefined;
  /** @internal */
  readonly demonPriority: DemonPriority;
  protected readonly context: SolverContext;
  private readonly owner: SolverConstraint | undefined;
  private currentName: string = '';

  /** @internal */
  constructor(
    context: SolverContext,
    owner: SolverConstraint | undefined,
    action: DemonAction | undefined,
    priority: DemonPriority = 'fast',
  ) {
    this.context = context;
    this.owner = owner;
    this.action = action;
    this.demonPriority = priority;
  }

  /** The constraint that it belongs to, if any. */
  getConstraint(): SolverConstraint | undefined {
    return this.owner;
  }

  getSolver(): Solver {
    return this.context.solver;
  }

  /** The name, or the empty string. */
  getName(): string {
    return this.currentName;
  }

  /** Backtracking brings the earlier name back. */
  setName(name: string): this {
    const earlier = this.currentName;
    this.context.store.onBacktrack((): void => void (this.currentName = earlier));
    this.currentName = String(name);
    return this;
  }
}
