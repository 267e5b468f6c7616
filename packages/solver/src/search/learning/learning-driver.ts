import { type Engine, Outcome } from '../../engine/engine.js';
import { Constant } from '../../engine/literal.js';
import { type Driver, Step, type Task } from '../driver.js';
import type { Episode, EpisodeEnd } from '../method.js';
import { Path } from './path.js';
import type { Strategy } from './strategy.js';

/**
 * Conflict-driven search over branchers. Where a failure cannot be explained, or a solution must not
 * be met again, it falls back on flipping the last decision.
 */
export class LearningDriver implements Driver {
  readonly isComplete: boolean = true;
  core: readonly number[];
  private readonly engine: Engine;
  private readonly task: Task;
  private readonly strategy: Strategy;
  private readonly path: Path;
  private episode: Episode | undefined;
  private episodeStart: number = 0;
  /** True while the projection leads back to the last solution. */
  private isReplaying: boolean = false;
  private isExhausted: boolean = false;

  constructor(task: Task, strategy: Strategy) {
    this.engine = task.engine;
    this.task = task;
    this.strategy = strategy;
    this.path = new Path(task.engine);
    this.episode = strategy.firstEpisode;
    this.core = [...task.assumptions.keys()];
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
      this.tighten();
      return;
    }
    this.episodeStart = this.task.counters.failures;
    let level = this.assumedLevel;
    while (level < engine.trail.level && projection.settles(level + 1)) level++;
    if (level === engine.trail.level) return this.flip(level);
    projection.remember();
    path.retreat(level);
    this.isReplaying = true;
  }

  /** Makes `episode` the next one. */
  interject(episode: Episode): void {
    if (this.isReplaying || this.isExhausted) return;
    this.restart('abandoned');
    this.episode = episode;
    this.episodeStart = this.task.counters.failures;
  }

  tighten(): void {
    this.engine.backtrack(this.path.floor);
    this.task.objective?.impose();
  }

  private get assumedLevel(): number {
    return this.engine.rootLevel + this.task.assumptions.length;
  }

  /** At a fixpoint, takes one step down or restarts. Returns false at a solution. */
  private descend(): boolean {
    const { engine, task, strategy, episode } = this;
    const { store } = engine;
    const { decision, counters } = task;
    if (engine.trail.level < this.assumedLevel) {
      this.assumeNext();
    } else if (this.isReplaying) {
      this.isReplaying = task.projection?.decide(store, decision) === true;
      if (this.isReplaying) this.path.decide(decision.variable, decision.bound);
      else this.flip(engine.trail.level);
    } else if (episode === undefined) {
      this.episodeStart = counters.failures;
      this.episode = strategy.rotation.next();
    } else if (counters.failures - this.episodeStart >= episode.failures) {
      this.restart('failures');
    } else if (
      !episode.brancher?.decide(store, decision) &&
      !strategy.activity?.decide(store, decision) &&
      !task.completion.decide(store, decision)
    ) {
      return false;
    } else if (decision.variable === Constant.Zero) {
      this.restart('abandoned');
    } else {
      this.path.decide(decision.variable, decision.bound);
      engine.observer?.branched(store.depth, false, undefined);
      counters.decisions++;
      counters.peakDepth = Math.max(counters.peakDepth, store.depth);
    }
    return true;
  }

  private resolveFailure(): void {
    const { engine, path, strategy } = this;
    const { analysis } = engine;
    this.task.counters.failures++;
    engine.conflicts++;
    engine.noteFailure();
    if (
      strategy.activity === undefined ||
      engine.unexplained > 0 ||
      engine.trail.level === engine.rootLevel
    ) {
      if (engine.trail.level === engine.rootLevel) this.core = [];
      return this.flip(engine.trail.level);
    }
    const level = analysis.findConflictLevel();
    if (level === engine.rootLevel) this.core = [];
    if (level <= path.floor) return this.flip(level);

    analysis.analyse();
    strategy.activity.bump(analysis.involved);
    strategy.guidance.blame(analysis.involved);
    engine.learn(Math.max(analysis.assertionLevel, path.floor));
    this.task.objective?.impose();
  }

  private flip(level: number): void {
    this.isExhausted = !this.path.flip(level);
    if (this.isExhausted) return;
    this.engine.observer?.branched(this.engine.store.depth, true, undefined);
    this.task.objective?.impose();
  }

  private assumeNext(): void {
    const { literals, store, analysis, explainer, rootLevel } = this.engine;
    const position = store.depth;
    const literal = this.task.assumptions[position];
    const variable = literals.variable(literal);
    const bound = literals.bound(literal);
    if (!store.isFalse(literal)) return this.path.assume(variable, bound);

    this.isExhausted = true;
    if (this.engine.unexplained > 0) return;
    explainer.conditions.size = 0;
    explainer.conditions.pushPair(variable ^ 1, 1 - bound);
    const others = analysis.decisionLevels().map((level: number): number => level - rootLevel - 1);
    this.core = [...others.reverse(), position];
  }

  private restart(end: EpisodeEnd): void {
    this.endEpisode(end);
    this.task.counters.restarts++;
    this.engine.backtrack(Math.max(this.path.floor, this.assumedLevel));
    this.task.objective?.impose();
  }

  private endEpisode(end: EpisodeEnd): void {
    this.episode?.ended?.(end);
    this.strategy.rotation.ended(end);
    this.episode = undefined;
  }
}
