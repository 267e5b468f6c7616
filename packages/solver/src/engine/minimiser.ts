import { Clause } from './clauses.js';
import type { Engine } from './engine.js';
import { grown } from './growth.js';
import { IntStack } from './int-stack.js';
import { Shrinker } from './shrinker.js';
import { Event, Source, type Trail } from './trail.js';

/** What conflict analysis knows of an event. */
export const enum Mark {
  None = 0,
  InNogood = 1,
  /** Its needed bound follows from earlier conditions of the nogood. */
  Implied = 2,
  NotImplied = 3,
}

const NO_EVENT = 0x3fffffff;
const MAX_DEPTH = 24;
/** Conditions that propagators may be asked for, for each condition of the nogood. */
const BUDGET_PER_CONDITION = 16;

/**
 * Drops the conditions of a nogood that the others imply (Sörensson and Biere, SAT 2009), and all
 * but the strongest bound on each variable.
 */
export class Minimiser {
  /** A `Mark` for each event. All are `None` between conflicts. */
  marks: Uint8Array = new Uint8Array(128);

  private readonly engine: Engine;
  private readonly trail: Trail;
  private readonly marked: IntStack = new IntStack();
  /** For each variable its last event in the nogood, or `Event.None`. */
  private strongest: Int32Array = new Int32Array(64).fill(Event.None);
  /** For each level, its first event in the nogood; a level with none there has `NO_EVENT`. */
  private firstOfLevel: Int32Array = new Int32Array(64).fill(NO_EVENT);
  private readonly shrinker: Shrinker;
  private budget: number = 0;

  constructor(engine: Engine) {
    this.engine = engine;
    this.trail = engine.trail;
    this.shrinker = new Shrinker(engine, this);
  }

  /** Makes room for the trail as it is now. */
  prepare(): void {
    const trail = this.trail;
    this.marks = grown(this.marks, trail.size >> Event.Shift);
    this.strongest = grown(this.strongest, trail.variableCount, Event.None);
    this.firstOfLevel = grown(this.firstOfLevel, trail.level + 1, NO_EVENT);
  }

  /** Filters the marked `nogood` events and clears all marks. `asserted` has a stronger bound. */
  minimise(nogood: IntStack, asserted: number): void {
    const { marks, marked, strongest, firstOfLevel } = this;
    const events = this.trail.events;
    const items = nogood.items;
    marked.size = 0;
    for (let i = 0; i < nogood.size; i++) {
      const event = items[i];
      const variable = events[event + Event.Variable];
      const level = events[event + Event.Level];
      if (event > strongest[variable]) strongest[variable] = event;
      if (event < firstOfLevel[level]) firstOfLevel[level] = event;
      marked.push(event);
    }

    this.budget = BUDGET_PER_CONDITION * nogood.size;
    let kept = 0;
    for (let i = 0; i < nogood.size; i++) {
      const event = items[i];
      if (events[event + Event.Variable] === asserted) continue;
      if (!this.followsFromReason(event, events[event + Event.Needed], 0)) items[kept++] = event;
    }

    nogood.size = kept;
    if (this.engine.analysis.shrinks) this.shrinker.shrink(nogood);
    kept = nogood.size;

    // Bounds merge only now, as a dropped bound may rest on a weaker one of the same variable.
    for (let i = 0; i < marked.size; i++) {
      const event = marked.items[i];
      marks[event >> Event.Shift] = Mark.None;
      strongest[events[event + Event.Variable]] = Event.None;
      firstOfLevel[events[event + Event.Level]] = NO_EVENT;
    }
    for (let i = 0; i < kept; i++) {
      const variable = events[items[i] + Event.Variable];
      if (items[i] > strongest[variable]) strongest[variable] = items[i];
    }
    nogood.size = 0;
    for (let i = 0; i < kept; i++) {
      const variable = events[items[i] + Event.Variable];
      if (strongest[variable] !== items[i]) continue;
      strongest[variable] = Event.None;
      if (variable !== asserted) items[nogood.size++] = items[i];
    }
  }

  /** Whether each condition in the reason of the event is implied by the nogood. */
  private followsFromReason(event: number, bound: number, depth: number): boolean {
    const events = this.trail.events;
    // An event has a reason on its own level, so the first of a level cannot follow from the rest.
    if (event <= this.firstOfLevel[events[event + Event.Level]]) return false;
    const origin = events[event + Event.Origin];
    const detail = events[event + Event.Detail];
    const source = origin & Source.Mask;
    if (source === Source.Implication) {
      return this.isImplied(origin >> Source.Bits, detail, event, depth);
    }
    if (source === Source.Clause) {
      const arena = this.engine.clauses.arena;
      const own = events[event + Event.Variable] ^ 1;
      const end = detail + arena[detail + Clause.Length];
      for (let at = detail + Clause.First; at < end; at += 2) {
        if (arena[at] !== own && !this.isImplied(arena[at], arena[at + 1], event, depth))
          return false;
      }
      return true;
    }
    if (source === Source.Decision || (source === Source.Propagator && this.budget < 0))
      return false;

    const explainer = this.engine.explainer;
    const conditions = explainer.conditions;
    const start = conditions.size;
    explainer.explainEvent(event, bound);
    const end = conditions.size;
    if (source === Source.Propagator) this.budget -= 4 + ((end - start) >> 1);
    let at = start;
    while (
      at < end &&
      this.isImplied(conditions.items[at], conditions.items[at + 1], event, depth)
    ) {
      at += 2;
    }
    conditions.size = start;
    return at === end;
  }

  /** Whether conditions of the nogood from before the event `user` imply `variable >= bound`. */
  isImplied(variable: number, bound: number, user: number, depth: number): boolean {
    const trail = this.trail;
    if (bound <= trail.root[variable]) return true;
    const events = trail.events;
    const cover = this.strongest[variable];
    if (cover !== Event.None && cover < user && events[cover + Event.Needed] >= bound) return true;

    if (trail.lower[variable] < bound) this.engine.rejectReason();
    const event = trail.eventOf(variable, bound);
    if (events[event + Event.Level] <= this.engine.rootLevel) return true;
    const mark = this.marks[event >> Event.Shift];
    if (mark !== Mark.None)
      return mark !== Mark.NotImplied && events[event + Event.Needed] >= bound;
    if (depth === MAX_DEPTH) return false;

    const follows = this.followsFromReason(event, bound, depth + 1);
    this.marks[event >> Event.Shift] = follows ? Mark.Implied : Mark.NotImplied;
    events[event + Event.Needed] = bound;
    this.marked.push(event);
    return follows;
  }
}
