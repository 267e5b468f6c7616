import { type Domain, MAX_VALUE, MIN_VALUE } from '@tutti-cp/concert';
import { OverflowError, SolverError } from '../errors.js';
import { BranchClause } from './branch-clause.js';
import { Clause } from './clauses.js';
import type { Engine } from './engine.js';
import { grown } from './growth.js';
import { IntStack } from './int-stack.js';
import { Constant } from './literal.js';
import type { Propagator } from './propagator.js';
import { Scheduler, Tag, type When } from './scheduler.js';
import { Listener, Source, type Trail } from './trail.js';
import { ValueBuilder } from './value-builder.js';

/**
 * Adds variables and constraints to the engine.
 *
 * What is added above level 0 is retracted when its level is undone, so it may be simplified by the
 * bounds of the moment. In a branch its inferences then hold in that branch only, and nothing is
 * learnt for as long as it stays.
 */
export class Builder {
  readonly values: ValueBuilder;
  /** The variables that will be retracted, oldest first. */
  readonly temporaries: IntStack = new IntStack();
  private readonly engine: Engine;
  private readonly trail: Trail;
  private readonly retracted: IntStack = new IntStack();
  private readonly constants: Map<number, number> = new Map([[0, Constant.Zero]]);
  private readonly nogood: IntStack = new IntStack();
  /** While a clause is added, one more than each variable's place in `nogood`. */
  private places: Int32Array = new Int32Array(64);

  constructor(engine: Engine) {
    this.engine = engine;
    this.trail = engine.trail;
    this.values = new ValueBuilder(engine, this);
  }

  newVariable(min: number, max: number): number {
    if (!Number.isInteger(min) || !Number.isInteger(max) || min > max) {
      if (Math.abs(min) !== Infinity && Math.abs(max) !== Infinity) {
        throw new SolverError(`newVariable: ${min}..${max} is not a range of integers`);
      }
    }
    if (min < MIN_VALUE || max > MAX_VALUE) {
      throw new OverflowError(
        `a value could reach ${min < MIN_VALUE ? min : max}, beyond ±${MAX_VALUE}`,
      );
    }
    const variable = this.allocate(min, max);
    if (this.trail.level > 0) {
      this.temporaries.push(variable);
      this.dependOnBranch();
      this.engine.history.onBacktrack((): void => this.release(this.temporaries.pop()));
    }
    return variable;
  }

  newVariableIn(domain: Domain): number {
    const variable = this.newVariable(domain.min, domain.max);
    if (domain.ranges.length > 1) this.values.declareGaps(variable, domain);
    return variable;
  }

  constant(value: number): number {
    let variable = this.constants.get(value);
    if (variable === undefined) {
      variable = this.newVariable(value, value);
      if (this.trail.level === 0) this.constants.set(value, variable);
    }
    return variable;
  }

  /** A variable that backtracking leaves alone. */
  allocate(min: number, max: number): number {
    if (this.retracted.size === 0) return this.trail.addVariable(min, max);
    const variable = this.retracted.pop();
    this.trail.resetVariable(variable, min, max);
    return variable;
  }

  /** With a glue, the clause counts as learnt and may be deleted. */
  addClause(literals: ArrayLike<number>, glue: number = Clause.Original): void {
    const { engine, trail, nogood } = this;
    if (trail.failed) return;
    this.dependOnBranch();
    if (!this.collectNogood(literals)) return;

    const items = nogood.items;
    if (engine.observer !== undefined) this.post(new BranchClause(Array.from(literals)));
    else if (nogood.size === 0) trail.fail(Constant.Zero, Source.Fact, 0);
    else if (nogood.size === 2) trail.raise(items[0] ^ 1, 1 - items[1], Source.Fact, 0);
    else if (trail.level > engine.rootLevel) this.post(new BranchClause(Array.from(literals)));
    else if (nogood.size > 4) engine.clauses.add(nogood, glue, trail.level, engine.conflicts);
    else engine.clauses.addBinary(items[0], items[1], items[2], items[3], trail.level);
  }

  addDifference(source: number, offset: number, target: number, guard: number): void {
    const { differences, literals, history } = this.engine;
    const lower = this.trail.lower;
    this.dependOnBranch();
    if (literals.isTrue(guard ^ 1) || offset - lower[source ^ 1] <= lower[target]) return;
    if (source === target) {
      if (offset > 0) this.addClause([guard ^ 1]);
    } else if (source === (target ^ 1)) {
      this.addClause([guard ^ 1, literals.atLeast(target, Math.ceil(offset / 2))]);
    } else if (lower[source] + offset > 0 - lower[target ^ 1]) {
      this.addClause([guard ^ 1]);
    } else if (Math.abs(offset) > MAX_VALUE) {
      // Half the offset each way, through a variable in the middle.
      const half = Math.trunc(offset / 2);
      const middle = this.newVariable(MIN_VALUE, MAX_VALUE);
      this.addDifference(source, half, middle, guard);
      this.addDifference(middle, offset - half, target, guard);
    } else {
      const active = literals.isTrue(guard) ? Constant.True : guard;
      this.engine.observer?.addedDifference(differences.count);
      differences.add(source, offset, target, literals.variable(active), literals.bound(active));
      if (history.isRecording) history.onBacktrack((): void => differences.removeLast());
    }
  }

  /** Posts a propagator. One that is not `justified` gives reasons that may hold in this branch only. */
  post(propagator: Propagator, justified: boolean = false): number {
    const { scheduler, history, store } = this.engine;
    if (!justified) this.dependOnBranch();
    if (propagator.readsOutsideScope === true) this.suspendLearning();
    const id = scheduler.add(propagator);
    this.engine.observer?.posted(id);
    if (history.isRecording) history.onBacktrack((): void => void scheduler.propagators.pop());
    const outer = scheduler.origin;
    scheduler.origin = Scheduler.originOf(id);
    try {
      propagator.post(store);
    } finally {
      scheduler.origin = outer;
    }
    scheduler.wake(id);
    return id;
  }

  subscribe(variable: number, when: When, tag: number, threshold: number): void {
    const { scheduler, history } = this.engine;
    const id = scheduler.running;
    if (id < 0) throw new SolverError('only a propagator can subscribe, in its "post" method');
    if (tag !== Tag.Untagged && scheduler.propagators[id].advise === undefined) {
      throw new SolverError('a propagator that subscribes with a tag needs an "advise" method');
    }
    scheduler.subscribe(id, variable, when, tag, threshold);
    if (history.isRecording) {
      history.onBacktrack((): void => scheduler.unsubscribeLast(variable, when));
    }
  }

  /** Notes that something was concluded from bounds that may hold in this branch only. */
  dependOnBranch(): void {
    if (this.trail.level > this.engine.rootLevel) this.suspendLearning();
  }

  private suspendLearning(): void {
    const engine = this.engine;
    engine.unexplained++;
    engine.history.onBacktrack((): void => void engine.unexplained--);
  }

  private release(variable: number): void {
    if (this.trail.listeners[variable] & Listener.Values) {
      for (const literal of this.engine.equalities.unlinkAll(variable)) this.release(literal);
    }
    this.trail.resetVariable(variable, 0, 0);
    this.retracted.push(variable);
  }

  /** Fills `nogood` with the opposites of the open literals; false if the clause always holds. */
  private collectNogood(literals: ArrayLike<number>): boolean {
    const { nogood, trail } = this;
    const table = this.engine.literals;
    const places = (this.places = grown(this.places, trail.variableCount));
    let isNeeded = true;
    nogood.size = 0;
    for (let i = 0; i < literals.length && isNeeded; i++) {
      const variable = table.variable(literals[i] ^ 1);
      const bound = table.bound(literals[i] ^ 1);
      const place = places[variable];
      const opposed = places[variable ^ 1];
      if (trail.lower[variable] >= bound) continue;
      if (bound > 0 - trail.lower[variable ^ 1]) isNeeded = false;
      else if (opposed !== 0 && bound > 0 - nogood.items[opposed]) isNeeded = false;
      else if (place !== 0) nogood.items[place] = Math.max(nogood.items[place], bound);
      else {
        places[variable] = nogood.size + 1;
        nogood.pushPair(variable, bound);
      }
    }
    for (let i = 0; i < nogood.size; i += 2) places[nogood.items[i]] = 0;
    return isNeeded;
  }
}
