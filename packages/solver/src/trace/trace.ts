import type { Constraint, IntVar } from '@tutti-cp/concert';
import type { Demon } from '../custom/demon.js';

/** Who is behind a change, a failure or a run. */
export interface TraceSource {
  /** The demon or constraint; or `decision`, `goal`, `objective` or `learnt clause`. */
  readonly name: string;
  /** The names of the constraints that it belongs to or was added by, nearest first. */
  readonly parents: readonly string[];
  /** The constraint of the model that it stems from. */
  readonly constraint?: Constraint;
  /** The user's demon or `SolverConstraint`. */
  readonly demon?: Demon;
}

/** One change to the domain of a variable of the model. */
export interface TraceChange {
  readonly variable: IntVar;
  /** Whether `value` is the new minimum, the new maximum, or has been removed. */
  readonly type: 'min' | 'max' | 'remove';
  readonly value: number;
  readonly source: TraceSource;
}

/** The search takes one side of a choice point. */
export interface TraceChoice {
  /** The number of choices in force, this one included. */
  readonly depth: number;
  /** True for the second alternative. Under learning, a learnt clause mostly takes its place. */
  readonly isSecond: boolean;
  readonly label: unknown;
}

/** Hooks on the search. They must change nothing. */
export interface Trace {
  onChange?(change: TraceChange): void;
  onFailure?(source: TraceSource): void;
  /** Before a demon or propagator runs. */
  onDemon?(source: TraceSource): void;
  onChoicePoint?(choice: TraceChoice): void;
}
