import type { SolverContext } from '../custom/context.js';
import { Outcome } from '../engine/engine.js';
import type { Variable } from '../engine/literal.js';
import { View } from '../primitives/view.js';
import { Labelling } from '../branching/labelling.js';
import { type Driver, Step, type Task } from '../branching/driver.js';
import type { Subproblem } from '../search/sharing/subproblem.js';
import { type Agenda, before } from './agenda.js';
import { GoalTree } from './goal-tree.js';
import { Goal, type GoalLike } from './goal.js';
import { Interpreter } from './interpreter.js';
import { type Rank, type SearchOrder, rankOf } from './order.js';
import { type Turn, decodeTurns, encodeTurns, isPortable } from './turn.js';

/** The options of a solve that a goal starts. */
export interface NestedOptions {
  /** True to undo what the goal did even if it succeeds. */
  readonly restore?: boolean;
  readonly order?: SearchOrder;
}

/** Runs goals from a stack and backtracks chronologically. It learns nothing. */
export class GoalDriver implements Driver {
  readonly core: readonly number[];
  private readonly task: Task;
  private readonly context: SolverContext;
  private readonly agenda: Agenda;
  private readonly rank: Rank | undefined;
  private readonly baseLevel: number;
  private tree: GoalTree;
  private interpreter: Interpreter;
  /** The solutions so far, when enumerating: the alternatives of a goal may overlap. */
  private readonly seen: Set<string> = new Set();

  private constructor(task: Task, context: SolverContext, agenda: Agenda, rank: Rank | undefined) {
    this.task = task;
    this.context = context;
    this.core = [...task.assumptions.keys()];
    this.agenda = agenda;
    this.rank = rank;
    this.baseLevel = task.engine.trail.level;
    this.tree = new GoalTree(task, agenda, rank);
    this.interpreter = new Interpreter(task, context, this.tree);
  }

  /** The driver of a whole search: the goal, and then whatever it has left open. */
  static forSearch(
    task: Task,
    context: SolverContext,
    goal: Goal,
    rank: Rank | undefined,
  ): GoalDriver {
    const { store } = task.engine;
    const { completion, projection, objective } = task;
    // An earlier search may have been stopped between a labelled failure and its jump.
    context.takeLabel();
    const decisive = projection?.variables ?? [];
    const views = decisive.map((variable: Variable): View => new View(store, variable));
    const agenda =
      objective !== undefined
        ? before(undefined, goal.form, { type: 'branch', brancher: completion })
        : before(
            undefined,
            goal.form,
            { type: 'branch', brancher: new Labelling(store, views, 'first', 'min') },
            { type: 'complete', brancher: completion },
          );
    return new GoalDriver(task, context, agenda, rank);
  }

  get isComplete(): boolean {
    return !this.interpreter.hasRestricted && !this.tree.points.hasDropped;
  }

  run(): Step {
    const outer = this.context.driver;
    this.context.driver = this;
    try {
      return this.search();
    } finally {
      this.context.driver = outer;
    }
  }

  leaveSolution(): void {
    this.tree.mustLeave = true;
  }

  /** The new bound takes effect at the next turn. */
  tighten(): void {}

  restartIn(path: readonly number[]): void {
    this.task.engine.backtrack(this.baseLevel);
    this.context.takeLabel();
    this.tree = new GoalTree(this.task, this.agenda, this.rank);
    this.interpreter = new Interpreter(this.task, this.context, this.tree);
    this.task.engine.store.requireRepetition();
    this.tree.points.replay(decodeTurns(path));
  }

  split(sharedCount: number): Subproblem | undefined {
    const given = this.tree.points.giveAway((turn: Turn): boolean => isPortable(turn, sharedCount));
    return given && { path: encodeTurns(given.turn), rank: given.rank };
  }

  /** Searches below the current node, which is at a fixpoint, until the goal succeeds. */
  solveNested(goal: GoalLike, { restore = false, order }: NestedOptions): boolean {
    const { context } = this;
    const { engine, objective } = this.task;
    const level = engine.trail.level;
    const task = { ...this.task, assumptions: [], objective: undefined, projection: undefined };
    const agenda = before(undefined, Goal.of(goal).form);
    const nested = new GoalDriver(
      task,
      context,
      agenda,
      rankOf(order, context, objective?.costs[0]),
    );
    const changes = context.changeCount;
    const step = engine.clock.withoutPauses((): Step => nested.run());
    if (step !== Step.Solution && step !== Step.Exhausted) this.tree.points.hasDropped = true;
    if (restore || step !== Step.Solution) {
      engine.backtrack(level);
      context.changeCount = changes;
    }
    return step === Step.Solution;
  }

  private search(): Step {
    const { tree, context, task } = this;
    const { engine, counters } = task;
    for (;;) {
      if (tree.mustLeave) {
        if (!tree.leave(context.takeLabel())) return Step.Exhausted;
        if (counters.failures >= Math.max(1, task.failureLimit)) return Step.FailureLimit;
      }
      const outcome = engine.propagate();
      if (outcome === Outcome.Failure) {
        counters.failures++;
        engine.noteFailure();
        tree.mustLeave = true;
      } else if (outcome !== Outcome.Fixpoint) {
        return outcome === Outcome.Paused ? Step.Paused : Step.OutOfMemory;
      } else if (tree.agenda !== undefined) {
        const { first, rest } = tree.agenda;
        tree.agenda = rest;
        this.interpreter.execute(first);
      } else {
        tree.requireArrived();
        if (this.isNew()) return Step.Solution;
        tree.mustLeave = true;
      }
      if (engine.clock.tick(8)) return Step.Paused;
    }
  }

  private isNew(): boolean {
    const { projection, engine } = this.task;
    const key = projection?.variables
      .map((variable: Variable): number => engine.store.min(variable))
      .join();
    return key === undefined || this.seen.size < this.seen.add(key).size;
  }
}
