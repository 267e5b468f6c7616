import type { Engine } from '../engine/engine.js';
import { Constant, type Literal, type Variable } from '../engine/literal.js';
import type { Propagator } from '../engine/propagator.js';
import type { Store } from '../engine/store.js';
import { SolverError } from '../errors.js';
import type { Guidance } from './guidance.js';
import type { Random } from './random.js';

/**
 * Chooses the next decision. The search tries its opposite too, so a brancher cannot lose solutions.
 * It must change no domain, and keep in reversible values whatever it remembers of a branch.
 */
export interface Brancher {
  /** Returns what a method of `decision` returned, or false to leave the choice to the next. */
  decide(store: Store, decision: Decision): boolean;
}

/** Takes a brancher's choice, which must be neither true nor false yet. */
export class Decision {
  readonly random: Random;
  /** @internal The choice is `variable >= bound`; for `Constant.Zero` it is to abandon, for `True` to ask again. */
  variable: number = Constant.Zero;
  /** @internal */
  bound: number = 0;
  private readonly engine: Engine;
  private readonly guidance: Guidance;

  /** @internal */
  constructor(engine: Engine, guidance: Guidance, random: Random) {
    this.engine = engine;
    this.guidance = guidance;
    this.random = random;
  }

  /** The variable's value in the best solution; before there is one, the value that it last had. */
  preferred(variable: Variable): number {
    return this.guidance.preferred(variable);
  }

  /** How often the variable has taken part in a failure, recent ones counting for more. */
  weight(variable: Variable): number {
    return this.guidance.weight(variable);
  }

  atLeast(variable: Variable, bound: number): true {
    const lower = this.engine.trail.lower;
    if (!(bound > lower[variable] && bound <= 0 - lower[variable ^ 1]) || (bound | 0) !== bound) {
      throw new SolverError('a brancher made a decision that does not divide the domain');
    }
    this.variable = variable;
    this.bound = bound | 0;
    return true;
  }

  atMost(variable: Variable, bound: number): true {
    return this.atLeast(variable ^ 1, 0 - bound);
  }

  isTrue(literal: Literal): true {
    const { literals } = this.engine;
    return this.atLeast(literals.variable(literal), literals.bound(literal));
  }

  equal(variable: Variable, value: number): true {
    const { store, equalities } = this.engine;
    const literal = equalities.find(variable, value);
    if (literal >= 0) return this.isTrue(literal);
    if (value === store.min(variable)) return this.atMost(variable, value);
    if (value === store.max(variable)) return this.atLeast(variable, value);
    return this.isTrue(store.equals(variable, value));
  }

  notEqual(variable: Variable, value: number): true {
    this.equal(variable, value);
    return this.atLeast(this.variable ^ 1, 1 - this.bound);
  }

  /** Moves one bound of an unfixed variable as near to the value as it can. It makes no literal. */
  towards(variable: Variable, value: number): true {
    const store = this.engine.store;
    const min = store.min(variable);
    if (value <= min) return this.atMost(variable, min);
    return this.atLeast(variable, Math.min(value, store.max(variable)));
  }

  /** Ends the episode that the brancher belongs to. Only that of an `Episode` may do so. */
  abandon(): true {
    this.variable = Constant.Zero;
    return true;
  }

  /**
   * Has a posted propagator run first, after which the brancher is asked again. One that subscribes to
   * nothing thus costs nothing in other episodes. Only the brancher of an `Episode` may do so.
   */
  consult(propagator: Propagator): true {
    const { scheduler } = this.engine;
    const id = scheduler.propagators.lastIndexOf(propagator);
    if (id < 0) throw new SolverError('a brancher consulted a propagator that is not posted');
    scheduler.wake(id);
    this.variable = Constant.True;
    return true;
  }
}
