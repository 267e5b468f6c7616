import { SolverError } from '../../errors.js';
import { type Engine, Outcome } from '../../engine/engine.js';
import { Constant, type Variable } from '../../engine/literal.js';
import { type Driver, Step, type Task } from '../../branching/driver.js';
import type { Episode, EpisodeEnd } from '../method.js';
import type { ClauseExchange } from '../sharing/clause-exchange.js';
import type { Subproblem } from '../sharing/subproblem.js';
import { Assumptions } from './assumptions.js';
import { Path } from './path.js';
import type { Strategy } from '../strategies/strategy.js';

/**
 * Conflict-driven search over branchers. Where a failure cannot be explained, or a solution must not
 * be met again, it falls back on flipping the last decision.
 */
export class LearningDriver implements Driver {
  readonly isComplete: boolean = true;
  exchange: ClauseExchange | undefined = undefined;
  private readonly engine: Engine;
  private readonly task: Task;
  private readonly strategy: Strategy;
  readonly path: Path;
  readonly assumptions: Assumptions;
  private episode: Episode | undefined;
  private episodeStart: number = 0;
  /** True while the projection leads back to the last solution. */
  isReplaying: boolean = false;
  isExhausted: boolean = false;

  constructor(task: Task, strategy: Strategy) {
    this.engine = task.engine;
    this.task = task;
    this.strategy = strategy;
    this.path = new Path(task.engine);
    this.assumptions = new Assumptions(task.engine, this.path, task.assumptions);
    this.episode = strategy.firstEpisode;
  }

  get core(): readonly number[] {
    return this.assumptions.core;
  }

  run(): Step {
    const { engine, task } = this;
    while (!this.isExhausted) {
      const outcome = engine.propagate();
      if (outcome === Outcome.Failure) {
        this.resolveFailure();
        if (task.counters.failures >= task.failureLimit && !this.isExhausted)
          return Step.FailureLimit;
      } else if (outcome !== Outcome.Fixpoint) {
        return outcome === Outcome.Paused ? Step.Paused : Step.OutOfMemory;
      } else if (this.episode === undefined && task.isCloseEnough()) {
        return Step.CloseEnough;
      } else if (!this.descend()) {
        return Step.Solution;
      } else if (engine.clock.tick(4)) {
        return Step.Paused;
      }
    }
    return Step.Exhausted;
  }

  leaveSolution(): void {
    const { engine, path } = this;
    const { projection } = this.task;
    if (projection === undefined) {
      this.strategy.guidance.followSolution();
      this.endEpisode('solution');
      return this.tighten();
    }
    this.episodeStart = this.task.counters.failures;
    let level = this.assumptions.level;
    while (level < engine.trail.level && projection.settles(level + 1)) level++;
    if (level === engine.trail.level) return this.flip(level);
    projection.remember();
    path.retreat(level);
    this.isReplaying = true;
  }

  tighten(): void {
    this.backtrack(this.path.floor);
  }

  restartIn(way: readonly number[]): void {
    this.path.retreat(this.engine.rootLevel);
    this.task.objective?.impose();
    this.assumptions.moveTo(way);
    this.isExhausted = this.isReplaying = false;
  }

  split(sharedCount: number): Subproblem | undefined {
    const { engine, path, assumptions } = this;
    const { projection } = this.task;
    let level = assumptions.level + 1;
    while (level <= engine.trail.level && path.isClosed(level)) level++;
    if (this.isExhausted || level > engine.trail.level) return undefined;
    if (projection !== undefined && !projection.settles(level)) {
      // Both sides of this decision may hold the same solution, but none has been found below it.
      const isOpen = (each: Variable): boolean =>
        each < sharedCount && !engine.wasFixedBelow(level, each);
      const open = projection.variables.find(isOpen);
      if (open === undefined) return undefined;
      path.retreat(level - 1);
      path.decide(open, Math.floor((engine.store.min(open) + engine.store.max(open)) / 2) + 1);
    }
    const way = assumptions.narrowTo(level, sharedCount);
    return way && { path: way, rank: level - engine.rootLevel };
  }

  /** At a fixpoint, takes one step down or restarts. Returns false at a solution. */
  private descend(): boolean {
    const { engine, task, strategy, episode } = this;
    const { store } = engine;
    const { decision, counters } = task;
    if (engine.trail.level < this.assumptions.level) {
      this.isExhausted = !this.assumptions.assumeNext();
    } else if (this.isReplaying) {
      this.isReplaying = task.projection?.decide(store, decision) === true;
      if (this.isReplaying) this.path.decide(decision.variable, decision.bound);
      else this.flip(engine.trail.level);
    } else if (episode === undefined) {
      this.episodeStart = counters.failures;
      strategy.greed?.draw();
      this.episode = strategy.rotation.next();
    } else if (
      counters.failures - this.episodeStart >= episode.failures ||
      strategy.rotation.isOverdue()
    ) {
      this.restart('failures');
    } else if (!this.choose(episode)) {
      return false;
    } else if (decision.variable === Constant.Zero) {
      this.restart('abandoned');
    } else if (decision.variable !== Constant.True) {
      this.path.decide(decision.variable, decision.bound);
      engine.observer?.branched(store.depth, false, undefined);
      counters.decisions++;
      counters.peakDepth = Math.max(counters.peakDepth, store.depth);
    }
    return true;
  }

  /** Has a brancher fill in the decision, or returns false if nothing is left to decide. */
  private choose({ brancher }: Episode): boolean {
    const { store, analysis } = this.engine;
    const { decision, completion } = this.task;
    decision.variable = -1;
    const isByRule = brancher !== undefined && brancher.decide(store, decision);
    if (isByRule && decision.variable < 0) {
      throw new SolverError(
        '"decide" must return what a method of its decision returned, or false',
      );
    }
    // Shrinking moves a nogood towards the decisions, and under a fixed order those never recur.
    analysis.shrinks = !isByRule;
    return (
      isByRule ||
      this.strategy.greed?.decide(store, decision) ||
      this.strategy.activity?.decide(store, decision) ||
      completion.decide(store, decision)
    );
  }

  private resolveFailure(): void {
    const { engine, path } = this;
    const { activity, guidance } = this.strategy;
    const { analysis, trail, rootLevel } = engine;
    this.task.counters.failures++;
    engine.conflicts++;
    engine.noteFailure();
    const explains = activity !== undefined && engine.unexplained === 0 && trail.level > rootLevel;
    const level = explains ? analysis.findConflictLevel() : trail.level;
    if (level === rootLevel) this.assumptions.core = [];
    if (!explains || level <= path.floor) return this.flip(level);

    analysis.analyse();
    const { reason } = engine.explainer;
    engine.clock.tick((analysis.involved.size >> 1) + (reason.steps >> 5));
    reason.steps = 0;
    activity.bump(analysis.involved, this.task.decision.random);
    guidance.blame(analysis.involved);
    this.exchange?.offer();
    engine.learn(Math.max(analysis.assertionLevel, path.floor));
    this.task.objective?.impose();
  }

  private flip(level: number): void {
    this.isExhausted = !this.path.flip(level);
    if (this.isExhausted) return;
    this.engine.observer?.branched(this.engine.store.depth, true, undefined);
    this.task.objective?.impose();
  }

  private restart(end: EpisodeEnd): void {
    const { engine, path, exchange } = this;
    const depth = this.strategy.rotation.isOverdue() ? undefined : this.episode?.retry?.(end);
    if (depth !== undefined) {
      const level = Math.min(engine.trail.level, engine.trail.level - engine.store.depth + depth);
      this.episodeStart = this.task.counters.failures;
      return this.backtrack(Math.max(level, path.floor, this.assumptions.level));
    }
    const adopts = exchange?.hasIncoming === true && path.floor === engine.rootLevel;
    this.endEpisode(end);
    this.task.counters.restarts++;
    this.backtrack(adopts ? engine.rootLevel : Math.max(path.floor, this.assumptions.level));
    if (adopts) exchange.adopt();
  }

  private backtrack(level: number): void {
    this.engine.backtrack(level);
    this.task.objective?.impose();
  }

  private endEpisode(end: EpisodeEnd): void {
    this.episode?.ended?.(end);
    this.strategy.rotation.ended(end);
    this.episode = undefined;
  }
}
