import { Clause } from './clauses.js';
import type { Engine } from './engine.js';
import { grown } from './growth.js';
import { IntStack } from './int-stack.js';
import { Mark, Minimiser } from './minimiser.js';
import { Event, Source, type Trail } from './trail.js';

/** A reason of so many numbers counts as work of its own. Shorter ones are paid for with their propagation. */
const LONG_REASON = 64;

/**
 * Turns a failure into a nogood by resolving back to the first unique implication point (Zhang et
 * al., ICCAD 2001), over bounds as in lazy clause generation (Ohrimenko, Stuckey and Codish,
 * Constraints 14, 2009). Each event is asked only for the bound that the conflict needs.
 */
export class ConflictAnalysis {
  /** Pairs (variable, bound): the implication point, then the deepest of the other conditions. */
  readonly nogood: IntStack = new IntStack();
  /** Pairs (variable, bound) for every condition that took part, for activity-based search. */
  readonly involved: IntStack = new IntStack();
  /** The number of levels in the nogood. */
  glue: number = 0;
  /** The sum of that over all nogoods so far. */
  totalGlue: number = 0;
  /** Whether nogoods go through the `Shrinker`. */
  shrinks: boolean = true;
  /** The level at which the nogood first propagates. */
  assertionLevel: number = 0;

  private readonly engine: Engine;
  private readonly trail: Trail;
  private readonly minimiser: Minimiser;
  /** The marked events below the conflict level. */
  private readonly earlier: IntStack = new IntStack();
  /** How many marked events are at the conflict level. */
  private pending: number = 0;
  private conflictLevel: number = 0;
  private levelStamps: Int32Array = new Int32Array(64);
  private stamp: number = 0;

  constructor(engine: Engine) {
    this.engine = engine;
    this.trail = engine.trail;
    this.minimiser = new Minimiser(engine);
  }

  /** Explains the failure, and returns the deepest level that it depends on. */
  findConflictLevel(): number {
    const { explainer, rootLevel } = this.engine;
    const conditions = explainer.conditions;
    conditions.size = 0;
    explainer.explainFailure();
    if (this.trail.failedOrigin === Source.Clause) this.touch(this.trail.failedDetail);

    let level = rootLevel;
    for (let i = 0; i < conditions.size; i += 2) {
      const event = this.trail.eventOf(conditions.items[i], conditions.items[i + 1]);
      if (event !== Event.None) level = Math.max(level, this.trail.events[event + Event.Level]);
    }
    return (this.conflictLevel = level);
  }

  /** After `findConflictLevel` gave a level above the root, derives the nogood. */
  analyse(): void {
    const { trail, minimiser } = this;
    const { explainer, clauses } = this.engine;
    const events = trail.events;
    minimiser.prepare();
    const marks = minimiser.marks;
    this.earlier.size = this.involved.size = this.pending = 0;
    this.markExplanation();

    let event = trail.size;
    for (;;) {
      do event -= Event.Width;
      while (marks[event >> Event.Shift] === Mark.None);
      marks[event >> Event.Shift] = Mark.None;
      const variable = events[event + Event.Variable];
      this.involved.pushPair(variable, events[event + Event.Needed]);
      if (--this.pending === 0) break;

      // Undoing on the way keeps the chains short that "what was this bound then?" has to walk.
      trail.undo(event);
      if (events[event + Event.Origin] === Source.Clause) {
        const arena = clauses.arena;
        const clause = events[event + Event.Detail];
        const end = clause + arena[clause + Clause.Length];
        for (let at = clause + Clause.First; at < end; at += 2) {
          if (arena[at] !== (variable ^ 1)) this.mark(arena[at], arena[at + 1]);
        }
        this.touch(clause);
      } else {
        explainer.explainEvent(event, events[event + Event.Needed]);
        this.markExplanation();
      }
    }

    const earlier = this.earlier;
    for (let i = 0; i < earlier.size; i++) {
      const other = earlier.items[i];
      this.involved.pushPair(events[other + Event.Variable], events[other + Event.Needed]);
    }
    minimiser.minimise(earlier, events[event + Event.Variable]);
    this.assemble(event);
  }

  /** The levels of the decisions that the true condition `variable >= bound` follows from. */
  levelsBehind(variable: number, bound: number): number[] {
    const { trail, minimiser } = this;
    const events = trail.events;
    minimiser.prepare();
    this.conflictLevel = this.engine.rootLevel + 1;
    this.pending = this.engine.explainer.conditions.size = 0;
    this.mark(variable, bound);

    const levels: number[] = [];
    for (let event = trail.size - Event.Width; this.pending > 0; event -= Event.Width) {
      if (minimiser.marks[event >> Event.Shift] === Mark.None) continue;
      minimiser.marks[event >> Event.Shift] = Mark.None;
      this.pending--;
      if (events[event + Event.Origin] === Source.Decision) {
        levels.push(events[event + Event.Level]);
      } else {
        this.engine.explainer.explainEvent(event, events[event + Event.Needed]);
        this.markExplanation();
      }
    }
    return levels;
  }

  private markExplanation(): void {
    const conditions = this.engine.explainer.conditions;
    const items = conditions.items;
    for (let i = 0; i < conditions.size; i += 2) this.mark(items[i], items[i + 1]);
    if (conditions.size >= LONG_REASON) this.engine.clock.tick(conditions.size >> 4);
    conditions.size = 0;
  }

  private mark(variable: number, bound: number): void {
    const trail = this.trail;
    if (trail.lower[variable] < bound) this.engine.rejectReason();
    const event = trail.eventOf(variable, bound);
    if (event === Event.None) return;
    const events = trail.events;
    const marks = this.minimiser.marks;
    if (marks[event >> Event.Shift] !== Mark.None) {
      if (bound > events[event + Event.Needed]) events[event + Event.Needed] = bound;
      return;
    }
    const level = events[event + Event.Level];
    if (level <= this.engine.rootLevel) return;
    marks[event >> Event.Shift] = Mark.InNogood;
    events[event + Event.Needed] = bound;
    if (level >= this.conflictLevel) this.pending++;
    else this.earlier.push(event);
  }

  private touch(clause: number): void {
    this.engine.clauses.arena[clause + Clause.LastUsed] = this.engine.conflicts;
  }

  private assemble(implicationPoint: number): void {
    const { nogood, earlier } = this;
    const events = this.trail.events;
    const stamps = (this.levelStamps = grown(this.levelStamps, this.conflictLevel + 1));
    const stamp = (this.stamp = (this.stamp + 1) | 0);
    this.glue = 1;
    this.assertionLevel = this.engine.rootLevel;

    const items = earlier.items;
    for (let i = 0; i < earlier.size; i++) {
      const event = items[i];
      const level = events[event + Event.Level];
      if (stamps[level] !== stamp) this.glue++;
      stamps[level] = stamp;
      if (level > this.assertionLevel) {
        this.assertionLevel = level;
        items[i] = items[0];
        items[0] = event;
      }
    }

    this.totalGlue += this.glue;
    nogood.size = 0;
    for (let i = -1; i < earlier.size; i++) {
      const event = i < 0 ? implicationPoint : items[i];
      nogood.pushPair(events[event + Event.Variable], events[event + Event.Needed]);
    }
  }
}
