import { SolverError } from '../errors.js';
import { ConflictAnalysis } from './analysis.js';
import { BoundLiterals } from './bound-literals.js';
import { Builder } from './builder.js';
import { ClauseDeletion } from './clause-deletion.js';
import { Clauses } from './clauses.js';
import { Clock } from './clock.js';
import { CrawlBreaker } from './crawl/crawl-breaker.js';
import { Differences } from './differences.js';
import { Equalities } from './equalities.js';
import { Explainer } from './explainer.js';
import { grown } from './growth.js';
import { Constant } from './literal.js';
import { Reason } from './reason.js';
import { History } from './reversible.js';
import { Queue, Scheduler } from './scheduler.js';
import { Store } from './store.js';
import { Event, Listener, Source, Trail } from './trail.js';

/** How a call of `propagate` ended. */
export const enum Outcome {
  Fixpoint,
  Failure,
  /** The clock ran out. Another call goes on from here. */
  Paused,
  /** Bounds keep creeping, and the trail would outgrow memory. */
  Overflow,
}

/** What is remembered of the moment a level was opened. */
const enum Level {
  TrailSize = 0,
  StoredReasons = 1,
  Numbers = 2,
  Actions = 3,
  DecisionVariable = 4,
  DecisionBound = 5,
  Width = 6,
}

/** Watches propagation; see `Trace`. */
export interface EngineObserver {
  changed(event: number): void;
  running(propagator: number): void;
  failed(): void;
  branched(depth: number, isSecond: boolean, label: unknown): void;
  posted(propagator: number): void;
  addedDifference(number: number): void;
}

/** The number of the one propagator that is the engine's own. */
export const CRAWL_BREAKER = 0;
/** Events that level 0 collects before it forgets them. */
const COMMIT_SIZE = 2 ** 17 * Event.Width;
/** Events that a branch may have, beyond a few for each variable. */
const MAX_TRAIL_SIZE = 2 ** 22 * Event.Width;

function charge(queue: number, clock: Clock): boolean {
  if (queue === Queue.Slow) clock.hasten(512);
  return clock.tick(queue === Queue.Slow ? 24 : 3);
}

/**
 * The learning engine: levels, the propagation loop, and the parts that it runs.
 *
 * Level 0 holds for good. The levels up to `rootLevel` are scopes: search treats them as facts, and
 * what is learnt in one is deleted when it closes. Each level above has one decision.
 */
export class Engine {
  readonly trail: Trail = new Trail();
  readonly history: History = new History();
  readonly clock: Clock = new Clock();
  readonly literals: BoundLiterals = new BoundLiterals(this.trail);
  readonly clauses: Clauses = new Clauses(this.trail);
  readonly differences: Differences = new Differences(this.trail);
  readonly scheduler: Scheduler = new Scheduler(this.trail);
  readonly equalities: Equalities = new Equalities(this.trail, this.scheduler);
  /** The reasons that propagators gave in advance, each kept until its level is undone. */
  readonly storedReasons: Reason = new Reason(this.trail, this.literals, this.equalities);
  readonly explainer: Explainer = new Explainer(this);
  readonly analysis: ConflictAnalysis = new ConflictAnalysis(this);
  readonly builder: Builder = new Builder(this);
  readonly store: Store = new Store(this);
  private readonly crawlBreaker: CrawlBreaker = new CrawlBreaker(this);
  private readonly deletion: ClauseDeletion = new ClauseDeletion(this.trail, this.clauses);

  rootLevel: number = 0;
  /** While positive, some inference has no reason that holds outside the current branch. */
  unexplained: number = 0;
  /** In a failure, a variable whose only value was removed; else `Constant.Zero`. */
  emptiedVariable: number = Constant.Zero;
  observer: EngineObserver | undefined = undefined;
  conflicts: number = 0;
  propagations: number = 0;

  /** The offset of the first event that has not been propagated. */
  private head: number = 0;
  private levels: Int32Array = new Int32Array(64 * Level.Width);

  constructor() {
    this.trail.addVariable(0, 0);
    this.scheduler.store = this.store;
    this.scheduler.add(this.crawlBreaker);
  }

  propagate(): Outcome {
    const { trail, differences, scheduler, clock, crawlBreaker } = this;
    if (trail.failed) return Outcome.Failure;
    if (scheduler.unfinished !== undefined && !this.resume()) return Outcome.Failure;

    while (scheduler.unfinished === undefined) {
      const outcome = this.propagateEvents();
      if (outcome !== Outcome.Fixpoint) return outcome;
      if (differences.hasNewEdges) {
        // It borrows the number of the engine's own propagator, so that it can pause like one.
        scheduler.unfinished = { id: CRAWL_BREAKER, work: differences.settle() };
        if (!this.resume()) return Outcome.Failure;
        continue;
      }
      const queue = scheduler.nextQueue();
      if (queue === Queue.Empty) return this.reachFixpoint();
      const propagator = scheduler.take(queue);
      if (++this.propagations === crawlBreaker.dueAt) scheduler.wake(CRAWL_BREAKER);
      this.observer?.running(propagator);
      if (!scheduler.run(propagator)) return Outcome.Failure;
      if (scheduler.unfinished === undefined && charge(queue, clock)) break;
    }
    return Outcome.Paused;
  }

  /** Has the observer told of all that happens from now on. Call before adding anything. */
  observe(observer: EngineObserver): void {
    this.observer = observer;
    this.trail.initialListeners = Listener.Trace;
  }

  /** Tells the observer of the failure, and of the events that it cut off. */
  noteFailure(): void {
    if (this.observer === undefined) return;
    for (; this.head < this.trail.size; this.head += Event.Width) this.observer.changed(this.head);
    this.observer.failed();
  }

  /** Opens a level with no decision. The engine must be at a fixpoint. */
  openLevel(): void {
    const { trail, history } = this;
    const at = ++trail.level * Level.Width;
    if (at === this.levels.length) this.levels = grown(this.levels, at + Level.Width);
    const levels = this.levels;
    levels[at + Level.TrailSize] = trail.size;
    levels[at + Level.StoredReasons] = this.storedReasons.conditions.size;
    levels[at + Level.Numbers] = history.numberCount;
    levels[at + Level.Actions] = history.actions.length;
    history.stamp++;
    history.isRecording = true;
  }

  /** Opens a level in which `variable >= bound`. */
  decide(variable: number, bound: number): void {
    this.openLevel();
    const at = this.trail.level * Level.Width;
    this.levels[at + Level.DecisionVariable] = variable;
    this.levels[at + Level.DecisionBound] = bound;
    this.trail.raise(variable, bound, Source.Decision, 0);
  }

  /** Whether the variable was fixed before the level was opened. */
  wasFixedBelow(level: number, variable: number): boolean {
    const start = this.levels[level * Level.Width + Level.TrailSize];
    return (
      this.trail.lowerBefore(variable, start) === 0 - this.trail.lowerBefore(variable ^ 1, start)
    );
  }

  decisionVariable(level: number): number {
    return this.levels[level * Level.Width + Level.DecisionVariable];
  }

  decisionBound(level: number): number {
    return this.levels[level * Level.Width + Level.DecisionBound];
  }

  /** Undoes the levels above `level`, and with them any failure. */
  backtrack(level: number): void {
    const { trail, levels } = this;
    if (level >= trail.level) return;
    const at = (level + 1) * Level.Width;
    trail.undo(levels[at + Level.TrailSize]);
    trail.level = level;
    trail.failed = false;
    this.head = trail.size;
    this.emptiedVariable = Constant.Zero;
    this.storedReasons.conditions.size = levels[at + Level.StoredReasons];
    this.scheduler.clearQueues();
    this.differences.resetCycleCheck();
    this.crawlBreaker.reset();
    this.history.undo(levels[at + Level.Numbers], levels[at + Level.Actions]);
    this.history.isRecording = level > 0;
  }

  /** Opens a scope above the current level, which must be the root and at a fixpoint. */
  openScope(): void {
    this.openLevel();
    this.rootLevel = this.trail.level;
  }

  /** Goes back to the scope at `level`, undoing those above it with all that was learnt in them. */
  closeScopes(level: number): void {
    this.scheduler.interrupt();
    if (level < this.rootLevel) {
      // Clauses go first: backtracking may retract the variables that they are watched on.
      this.backtrack(this.rootLevel);
      this.deletion.dropScopesAbove(level);
      this.trail.retractRoot(this.levels[(level + 1) * Level.Width + Level.TrailSize]);
      this.rootLevel = level;
    }
    this.backtrack(level);
  }

  /** Jumps back to `level`, stores the nogood that analysis derived, and applies it. */
  learn(level: number): void {
    const { trail, clauses, rootLevel } = this;
    const { nogood, glue } = this.analysis;
    const items = nogood.items;
    this.backtrack(level);
    if (this.deletion.isDue) this.deletion.reduce(rootLevel);

    let origin: number = Source.Fact;
    let detail = 0;
    if (nogood.size === 4) {
      clauses.addBinary(items[0], items[1], items[2], items[3], rootLevel);
      origin = (items[2] << Source.Bits) | Source.Implication;
      detail = items[3];
    } else if (nogood.size > 4) {
      origin = Source.Clause;
      detail = clauses.add(nogood, glue, rootLevel, this.conflicts);
    }
    trail.raise(items[0] ^ 1, 1 - items[1], origin, detail);
  }

  rejectReason(): never {
    throw new SolverError(
      'a propagator gave a reason that did not hold; check it with @tutti-cp/solver/testing',
    );
  }

  /**
   * Passes each new event to the parts that listen. It stands apart from `propagate`, whose rare
   * branches would otherwise have V8 compile this loop again, and with less inlining.
   */
  private propagateEvents(): Outcome {
    const { trail, clauses, equalities, differences, scheduler, clock } = this;
    while (this.head < trail.size) {
      const event = this.head;
      const events = trail.events;
      const variable = events[event + Event.Variable];
      const listeners = trail.listeners[variable];
      const old = events[event + Event.Old];
      const bound = events[event + Event.New];
      this.head = event + Event.Width;
      if (listeners & Listener.Trace) this.observer?.changed(event);
      if (
        (listeners & Listener.Equality && !equalities.propagateLiteral(variable)) ||
        (listeners & Listener.Values && !equalities.propagateBound(variable, old, bound)) ||
        (listeners & Listener.Clauses && !clauses.propagate(variable, old, bound)) ||
        (listeners & Listener.Guards && !differences.propagateGuard(variable, old, bound)) ||
        (listeners & Listener.Edges &&
          trail.lower[variable] === bound &&
          !differences.propagateSource(variable)) ||
        (listeners & Listener.Propagators &&
          !scheduler.notify(variable, old, bound, events[event + Event.Origin]))
      ) {
        return Outcome.Failure;
      }
      if (trail.size > COMMIT_SIZE && !this.makeRoom()) return Outcome.Overflow;
      if (clock.tick(1)) return Outcome.Paused;
    }
    return Outcome.Fixpoint;
  }

  /** Goes on with an unfinished run. It is charged as if it had never paused: once, and at its end. */
  private resume(): boolean {
    const { scheduler, clock } = this;
    const queue = scheduler.queueOf(scheduler.unfinished?.id ?? CRAWL_BREAKER);
    if (!scheduler.resume(clock)) return false;
    if (scheduler.unfinished === undefined) charge(queue, clock);
    return true;
  }

  private reachFixpoint(): Outcome {
    const { trail } = this;
    this.differences.resetCycleCheck();
    this.crawlBreaker.reset();
    if (trail.level === 0) this.commit();
    else if (trail.level === this.rootLevel) trail.extendRoot();
    return Outcome.Fixpoint;
  }

  private commit(): void {
    this.trail.commit(this.head);
    this.head = 0;
    this.storedReasons.conditions.size = 0;
  }

  private makeRoom(): boolean {
    const trail = this.trail;
    if (trail.level > 0) return trail.size < MAX_TRAIL_SIZE + 2 * Event.Width * trail.variableCount;
    if (this.head > trail.size >> 1) this.commit();
    return true;
  }
}
