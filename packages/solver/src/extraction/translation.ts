import {
  Constraint,
  type IntExpr,
  type IntVar,
  type Model,
  type Objective,
  type Operand,
  kinds,
} from '@tutti-cp/concert';
import type { Work } from '../engine/clock.js';
import { Engine, Outcome } from '../engine/engine.js';
import type { Literal } from '../engine/literal.js';
import { OverflowError, SolverError } from '../errors.js';
import type { Registry } from '../registry/registry.js';
import type { Brancher } from '../branching/brancher.js';
import type { Steps } from '../search/steps.js';
import type { Solver } from '../solver.js';
import type { Trace } from '../trace/trace.js';
import { Tracer } from '../trace/tracer.js';
import { Aliases } from './aliases.js';
import { Backlog } from './backlog.js';
import { Bindings } from './bindings.js';
import { requireCapacity } from './capacity.js';
import { Conditions } from './conditions.js';
import { Definedness } from './definedness.js';
import type { Digits } from '../primitives/digits.js';
import { Expressions } from './expressions.js';
import { Extraction } from './extraction.js';
import type { ExtractorTable } from './extractor-table.js';
import { type ConstraintExtractor, type FilterLevel, strengtheners } from './extractor.js';
import { extractParts, isLarge } from './instalments.js';
import { Nesting } from './nesting.js';
import type { View } from '../primitives/view.js';
import { Width } from './width.js';

/** What a translation is made with. */
export interface Setup {
  readonly model: Model;
  /** What `getSolver` gives. */
  readonly solver?: Solver;
  readonly trace?: Trace;
  readonly presolve?: boolean;
  /** If given, only these constraints of the model count, and its objectives do not. */
  readonly subset?: readonly Constraint[];
  readonly registry: Registry;
  readonly extractors: ExtractorTable;
  /** The filter level that the user chose for a constraint or for its kind, if any. */
  filterLevel(constraint: Constraint): FilterLevel | undefined;
}

/** One model in one engine. It follows the model for as long as that only grows. */
export class Translation {
  readonly engine: Engine = new Engine();
  readonly setup: Setup;
  readonly model: Model;
  readonly extractors: ExtractorTable;
  readonly extraction: Extraction;
  readonly bindings: Bindings;
  readonly expressions: Expressions;
  readonly conditions: Conditions;
  readonly definedness: Definedness;
  readonly nesting: Nesting;
  readonly width: Width;
  readonly backlog: Backlog = new Backlog(this.engine);
  /** The branchers that extractors have suggested. */
  readonly branchers: Brancher[] = [];
  /** The value of each objective of the model. */
  objectives: Digits[] = [];
  /** The variables below this number are the same in every engine that extracted the model at once. */
  sharedCount: number = 0;
  isBuilding: boolean = false;
  /** The constraint of the model that is being extracted. */
  current: Constraint | undefined = undefined;

  /** The constraints and objectives of the model that the engine stands for. */
  constraints: readonly Constraint[] = [];
  modelObjectives: readonly Objective[] = [];

  private readonly removals: number;
  private revision: number = -1;
  private variableCount: number = 0;
  /** True while an update runs, and for good if it is abandoned. */
  private isPartial: boolean = false;

  constructor(setup: Setup) {
    const { history } = this.engine;
    this.setup = setup;
    this.model = setup.model;
    this.extractors = setup.extractors;
    this.removals = setup.model.removals;
    if (setup.trace !== undefined) this.engine.observe(new Tracer(setup.trace, this));
    this.engine.store.presolves = setup.presolve !== false;
    this.extraction = new Extraction(this);
    this.bindings = new Bindings(this.extraction);
    this.expressions = new Expressions(this, this.extraction);
    this.conditions = new Conditions(this, this.extraction);
    this.definedness = new Definedness(this.extraction, history);
    this.nesting = new Nesting(
      (node: IntExpr): boolean =>
        node instanceof Constraint ? this.conditions.isKnown(node) : this.expressions.isKnown(node),
      (node: IntExpr): void => {
        if (node instanceof Constraint) this.conditions.literal(node);
        else if (!kinds.linear.matches(node)) this.extraction.sum(node);
      },
    );
    this.width = new Width(this.engine.store, this.nesting);
  }

  /** Whether all that the engine holds still follows from the model, so that `update` will do. */
  get canFollow(): boolean {
    const { objectives, removals } = this.model;
    const lostCondition =
      objectives !== this.modelObjectives &&
      this.modelObjectives.some(({ expression }: Objective): boolean => expression.partial);
    return !this.isPartial && removals === this.removals && !lostCondition;
  }

  get isCurrent(): boolean {
    return this.revision === this.model.revision;
  }

  bindingOf(variable: IntVar): View | Literal {
    const binding = variable.model === this.model ? this.bindings.get(variable) : undefined;
    if (binding !== undefined) return binding;
    const fault =
      variable.model === this.model ? 'was made during the solve' : 'belongs to another model';
    throw new SolverError(`"${variable.toString()}" ${fault}`);
  }

  filterLevelOf(constraint: Constraint, extractor: ConstraintExtractor<unknown>): FilterLevel {
    return this.setup.filterLevel(constraint) ?? extractor.defaultFilterLevel ?? 'basic';
  }

  /** Extracts what is new in the model. It stops early once the model has proved infeasible. */
  *update(): Steps {
    const { model, engine, bindings } = this;
    const revision = model.revision;
    const { subset } = this.setup;
    const known = this.constraints.length;
    const aliases = new Aliases(this.variableCount);
    this.isPartial = true;
    this.modelObjectives = subset === undefined ? model.objectives : [];

    const mayMerge = engine.store.presolves && this.setup.trace === undefined;
    const all: Constraint[] = [];
    const constraints: Constraint[] = [];
    for (const constraint of subset ?? model.constraints) {
      const isNew = all.push(constraint) > known;
      if (isNew && !(mayMerge && aliases.absorb(constraint))) constraints.push(constraint);
      if (engine.clock.tick(4)) yield;
    }
    this.constraints = all;
    bindings.reserve(model.variables.length);
    engine.trail.reserve(2 * model.variables.length + 2);
    while (this.variableCount < model.variables.length) {
      bindings.bind(model.variables[this.variableCount++], aliases);
      if (engine.clock.tick(4)) yield;
    }
    this.isBuilding = this.backlog.isOpen = this.width.mayLimit = true;
    yield* this.enforceAll(constraints);
    this.isBuilding = false;
    if (yield* this.propagate()) yield* this.extractObjectives();
    this.width.mayLimit = false;
    for (const strengthen of this.setup.registry.all(strengtheners)) {
      if (yield* this.propagate()) strengthen(this.extraction);
      if (engine.clock.tick(model.size)) yield;
    }
    yield* this.catchUp();
    this.backlog.isOpen = false;
    this.sharedCount ||= engine.trail.variableCount;
    this.revision = revision;
    this.isPartial = false;
  }

  /** Enforces a constraint that is not the model's own, at the current level. */
  enforceNow(constraint: Constraint): void {
    const outer = this.current;
    this.current = outer ?? constraint;
    try {
      this.insist((): void => this.extraction.enforce(constraint));
    } finally {
      this.current = outer;
    }
  }

  /** Propagates at level 0, and returns whether the model may still be feasible. */
  *propagate(): Steps<boolean> {
    yield* this.catchUp();
    for (;;) {
      const outcome = this.engine.propagate();
      if (outcome !== Outcome.Paused) return outcome === Outcome.Fixpoint;
      yield;
    }
  }

  private catchUp(): Steps {
    return this.backlog.clear((work: Work): IteratorResult<number, void> => {
      const next = (): IteratorResult<number, void> => work.next();
      requireCapacity(this);
      return this.width.mayLimit ? this.insist(next) : next();
    });
  }

  /** A constraint that could overflow gets another try once the others have narrowed the bounds. */
  private *enforceAll(constraints: readonly Constraint[]): Steps {
    let pending = constraints;
    for (let stalls = 0; pending.length > 0 && stalls < 2;) {
      const refused: Constraint[] = [];
      for (const constraint of pending) {
        if (this.engine.trail.failed) return;
        this.current = constraint;
        const isReady = !isLarge(constraint) || (yield* this.tryParts(constraint));
        if (!isReady || !this.tryToEnforce(constraint)) refused.push(constraint);
        if (!this.backlog.isEmpty) yield* this.catchUp();
        requireCapacity(this);
        if (this.engine.clock.tick(64)) yield;
      }
      this.current = undefined;
      stalls = refused.length < pending.length ? 0 : stalls + 1;
      pending = refused;
      if (pending.length > 0 && !(yield* this.propagate())) return;
    }

    for (const constraint of pending) {
      this.current = constraint;
      yield* this.insistOnParts(constraint);
      this.insist((): void => this.extraction.enforce(constraint));
      yield* this.catchUp();
      this.current = undefined;
      if (!(yield* this.propagate())) return;
      if (this.engine.clock.tick(256)) yield;
    }
  }

  /** Returns false if the constraint overflows. */
  private tryToEnforce(constraint: Constraint): boolean {
    try {
      this.extraction.enforce(constraint);
      return true;
    } catch (error) {
      return this.recover(error);
    }
  }

  /** The same for the parts of a large one. */
  private *tryParts(constraint: Constraint): Steps<boolean> {
    try {
      for (const work of extractParts(this, constraint)) if (this.engine.clock.tick(work)) yield;
      return true;
    } catch (error) {
      return this.recover(error);
    }
  }

  private recover(error: unknown): false {
    if (!(error instanceof OverflowError)) throw error;
    this.nesting.depth = 0;
    return false;
  }

  private *insistOnParts(root: IntExpr): Steps {
    if (isLarge(root)) this.insist((): void => this.backlog.begin(extractParts(this, root)));
    yield* this.catchUp();
  }

  private *extractObjectives(): Steps {
    const objectives: Digits[] = [];
    for (const { expression } of this.modelObjectives) {
      yield* this.insistOnParts(expression);
      this.insist((): void => this.definedness.require([expression]));
      objectives.push(this.insist((): Digits => this.extraction.digits(expression)));
      yield* this.catchUp();
    }
    this.objectives = objectives;
  }

  /** Extracts something that will get no other try. The default `subject` is the part at hand of the model. */
  insist<Result>(extract: () => Result, subject?: Operand): Result {
    try {
      return this.width.within(true, extract);
    } catch (error) {
      if (!(error instanceof OverflowError)) throw error;
      const part = this.current ? `the constraint "${this.current}"` : 'the objective';
      throw new OverflowError(
        `${subject === undefined ? part : `"${subject}"`} is refused: ${error.message}`,
      );
    }
  }
}
