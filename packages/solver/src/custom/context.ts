import { Constraint, type Operand } from '@tutti-cp/concert';
import { type Engine, Outcome } from '../engine/engine.js';
import { type Literal, type Variable, opposite } from '../engine/literal.js';
import type { ReversibleInt } from '../engine/reversible.js';
import type { Store } from '../engine/store.js';
import { SolverError, requireOptions } from '../errors.js';
import type { Extraction } from '../extraction/extraction.js';
import type { Translation } from '../extraction/translation.js';
import type { View } from '../primitives/view.js';
import type { GoalDriver, NestedOptions } from '../goals/goal-driver.js';
import type { GoalLike } from '../goals/goal.js';
import type { Solver } from '../solver.js';
import { Implication, LiteralHolds, SolverConstraint } from './constraint.js';
import { Demon, type DemonAction, type DemonPriority } from './demon.js';
import { Host } from './host.js';
import { SolverVar } from './variable.js';

/** The solver as goals and `SolverConstraint`s see it: the current node, in terms of the model. */
export class SolverContext {
  readonly solver: Solver;
  readonly extraction: Extraction;
  /** The engine's own level, where reversible values are made. */
  readonly store: Store;
  /** @internal */
  readonly engine: Engine;
  /** @internal The demon or constraint that is running, and the posting that answers for it. */
  running: Demon | undefined = undefined;
  /** @internal */
  host: Host | undefined = undefined;
  /** @internal Present while goals run. */
  driver: GoalDriver | undefined = undefined;
  /** @internal Goes up with each constraint or demon that is added. */
  changeCount: number = 0;
  private readonly translation: Translation;
  /** The additions to the engine that only define an expression, and so exclude nothing. */
  private readonly definitions: ReversibleInt;
  private label: unknown = undefined;

  /** @internal */
  constructor(translation: Translation, extraction: Extraction) {
    this.solver = translation.setup.solver as Solver;
    this.translation = translation;
    this.extraction = extraction;
    this.engine = translation.engine;
    this.store = translation.engine.store;
    this.definitions = this.store.reversibleInt(0);
  }

  /** @internal Goes up with whatever may exclude solutions, even if it is added through the store. */
  get additions(): number {
    return this.changeCount + this.engine.unexplained - this.definitions.getValue();
  }

  /** The operand's domain. For a compound expression it is good until the current node is undone. */
  variable(operand: Operand): SolverVar {
    const view = this.define((): View => this.extraction.view(operand));
    return new SolverVar(this, view);
  }

  variables(operands: readonly Operand[]): SolverVar[] {
    return operands.map((operand: Operand): SolverVar => this.variable(operand));
  }

  /** A constraint of the model at this level, to be asked about or combined. It is not added. */
  constraint(constraint: Constraint): SolverConstraint {
    const literal = this.define((): Literal => this.extraction.literal(constraint));
    return new LiteralHolds(this, literal).setName(constraint.getName());
  }

  /** A demon that belongs to no constraint. Nothing is learnt while it is attached. */
  demon(action: DemonAction, priority?: DemonPriority): Demon {
    return new Demon(this, undefined, action, priority);
  }

  /** Adds a constraint until the current node is undone. Returns false if the node has failed. */
  add(constraint: Constraint | SolverConstraint): boolean {
    if (this.store.failed) return false;
    this.changeCount++;
    if (constraint instanceof SolverConstraint) {
      Host.post(this, constraint);
    } else if (constraint instanceof Constraint) {
      this.translation.enforceNow(constraint);
    } else {
      throw new SolverError(`add: expected a constraint, but got ${String(constraint)}`);
    }
    return this.settle();
  }

  /** Adds `guard → constraint`. The constraint needs `isViolated` and `makeOpposite`. */
  addIf(guard: Literal, constraint: SolverConstraint): boolean {
    return this.add(new Implication(this, guard, constraint));
  }

  /** A 0/1 variable that is 1 exactly when the constraint holds. */
  truthOf(constraint: SolverConstraint): SolverVar {
    const { store, extraction } = this;
    const literal = store.newLiteral();
    this.addIf(literal, constraint);
    this.addIf(opposite(literal), constraint.not());
    return new SolverVar(
      this,
      extraction.viewOfSum(extraction.addLiteral(extraction.sum(0), 1, literal)),
    );
  }

  /** Fails the node. With a label, the search goes back to the latest choice point that has it. */
  fail(label?: string | number | symbol): false {
    if (label !== undefined && this.driver === undefined) {
      throw new SolverError('fail: a label needs a goal with choice points');
    }
    if (!this.store.failed) this.label = label;
    return this.store.fail();
  }

  /** In a goal, searches below the current node, and stays at the first leaf. False if there is none. */
  solve(goal: GoalLike, options: NestedOptions = {}): boolean {
    requireOptions('solve', options, ['restore', 'order']);
    if (this.driver === undefined || this.running !== undefined) {
      throw new SolverError('only a goal can start a nested solve');
    }
    return this.propagate() === Outcome.Fixpoint && this.driver.solveNested(goal, options);
  }

  /** @internal In a goal a change is propagated at once; in a constraint, after it returns. */
  settle(): boolean {
    const isInGoal = this.driver !== undefined && this.engine.scheduler.running < 0;
    if (isInGoal && this.translation.current === undefined) this.propagate();
    return !this.store.failed;
  }

  /** @internal The label of the last failure. */
  takeLabel(): unknown {
    const label = this.label;
    this.label = undefined;
    return label;
  }

  /** @internal The engine variables that between them determine the model's. */
  modelVariables(): Variable[] {
    return this.translation.bindings.engineVariables();
  }

  /** @internal Runs user code on behalf of a demon or constraint. */
  runAs(demon: Demon, host: Host | undefined, action: () => unknown): boolean {
    const outerDemon = this.running;
    const outerHost = this.host;
    this.running = demon;
    this.host = host;
    try {
      if (action() === false) this.store.fail();
    } finally {
      this.running = outerDemon;
      this.host = outerHost;
    }
    return !this.store.failed;
  }

  private define<Result>(extract: () => Result): Result {
    const { engine, definitions } = this;
    const before = engine.unexplained;
    const result = extract();
    this.settle();
    if (engine.unexplained > before)
      definitions.setValue(definitions.getValue() + engine.unexplained - before);
    return result;
  }

  private propagate(): Outcome {
    return this.engine.clock.withoutPauses((): Outcome => this.engine.propagate());
  }
}
