import type {
  Decision,
  Propagator,
  Reason,
  ReversibleInt,
  Store,
  Variable,
  View,
  Work,
} from '@tutti-cp/solver';
import { NONE } from '../circuit/arcs.js';

/** An easier problem, whose least cost no tour can beat. */
export interface Relaxation {
  /** The literals that it reads and sets. */
  readonly literals: Int32Array;
  /** The limit on its cost, and then any others whose maxima it reads. */
  readonly limits: readonly View[];
  /** About how many small steps it has taken in all. */
  readonly work: number;
  /** Solves it and prunes. It may take long if `isThorough`. Returns false if the node failed. */
  tighten(store: Store, isThorough: boolean): Work<boolean>;
  explain(reason: Reason, hint: number, variable: Variable, bound: number): void;
  /** Branches on what its last solution left in doubt; or if it `plunges`, on what that was surest of. */
  decide(store: Store, decision: Decision, plunges: boolean): boolean;
}

/** A run at the root is thorough when the gap has shrunk to this share since the last such run. */
const NARROWING = 0.9;
/** A relaxation can save up this many runs, and earns some each time that it fails a node. */
const FREE_RUNS = 100;
const RUNS_PER_FAILURE = 20;
/** Once those are used up, it sits out ever more turns between runs, up to this many. */
const MAX_PAUSE = 200;
/** The literals that one propagator subscribes to, which cannot be paused. */
const MAX_SUBSCRIPTIONS = 2 ** 15;

/** Decides when a relaxation is worth solving. It is redundant, so it may sit out any turn. */
export class CostBound {
  readonly relaxation: Relaxation;
  private readonly limit: View;
  /** A limit this high cannot prune. */
  private readonly ceiling: number;
  /** The limit in the last thorough run. */
  private readonly rootLimit: ReversibleInt;
  private restingDepth: number = NONE;
  /** The number and the depth of the last run, and the number of the last in this branch. */
  private runs: number = 0;
  private depth: number = NONE;
  private readonly lastInBranch: ReversibleInt;
  private credit: number = FREE_RUNS;
  private pause: number = 0;

  constructor(store: Store, relaxation: Relaxation, ceiling: number) {
    this.relaxation = relaxation;
    this.limit = relaxation.limits[0];
    this.ceiling = ceiling;
    this.rootLimit = store.reversibleInt(ceiling);
    this.lastInBranch = store.reversibleInt(NONE);
  }

  /** Posts the propagators that run it: one, unless the relaxation is large. */
  *install(store: Store): Work {
    const { literals, limits } = this.relaxation;
    for (let first = 0; first === 0 || first < literals.length; first += MAX_SUBSCRIPTIONS) {
      const watched = literals.subarray(first, first + MAX_SUBSCRIPTIONS);
      store.post(this.watching(watched, first === 0 ? limits : []));
      yield watched.length;
    }
  }

  /** Sits out the decision that is about to be made. */
  rest(store: Store): void {
    this.restingDepth = store.depth + 1;
  }

  private propagate(store: Store): boolean {
    const limit = this.limit.max();
    const isResting = store.depth === this.restingDepth;
    this.restingDepth = NONE;
    if (isResting) this.noteRun(store);
    // What a relaxation finds depends on where its last run, in any branch, left off.
    if (store.mustRepeat || isResting || limit >= this.ceiling) return true;

    const least = this.limit.min();
    const isThorough =
      store.depth === 0 && limit - least < NARROWING * (this.rootLimit.getValue() - least);
    if (isThorough) this.rootLimit.setValue(limit);
    // A second run in one node, woken by the effects of the first, gains less than it costs.
    else if (this.isCurrent(store) || this.pause-- > 0) return true;
    this.noteRun(store);
    return store.inSteps(this.run(store, isThorough));
  }

  /** Branches as the relaxation advises, unless it has not been earning its turns and is not to plunge. */
  decide(store: Store, decision: Decision, plunges: boolean): boolean {
    const isInUse = (plunges || this.credit >= 0) && this.limit.max() < this.ceiling;
    return isInUse && this.relaxation.decide(store, decision, plunges);
  }

  /** Runs the bound when one of the literals is fixed, or one of the limits falls. */
  private watching(literals: Int32Array, limits: readonly View[]): Propagator {
    return {
      priority: 'slow',
      post(store: Store): void {
        for (const { variable } of limits) store.onMax(variable);
        for (const literal of literals) {
          store.onTrue(literal);
          store.onFalse(literal);
        }
      },
      propagate: (store: Store): boolean => this.propagate(store),
      explain: (reason: Reason, hint: number, variable: Variable, bound: number): void =>
        this.relaxation.explain(reason, hint, variable, bound),
    };
  }

  private *run(store: Store, isThorough: boolean): Work<boolean> {
    const isConsistent = yield* this.relaxation.tighten(store, isThorough);
    const earned = isConsistent ? -1 : RUNS_PER_FAILURE;
    this.credit = Math.max(-MAX_PAUSE, Math.min(FREE_RUNS, this.credit + earned));
    this.pause = -this.credit;
    return isConsistent;
  }

  private noteRun(store: Store): void {
    this.lastInBranch.setValue(++this.runs);
    this.depth = store.depth;
  }

  private isCurrent(store: Store): boolean {
    return this.lastInBranch.getValue() === this.runs && this.depth === store.depth;
  }
}
