import { Clause, type Clauses } from './clauses.js';
import { Event, Source, type Trail } from './trail.js';

/** Clauses with at most this glue are kept while memory allows (Audemard and Simon, IJCAI 2009). */
const CORE_GLUE = 2;
/** Clauses with at most this glue count as used for longer than the rest (Oh, SAT 2015). */
const GOOD_GLUE = 6;
const GOOD_GLUE_GRACE = 10_000;

const FIRST_LIMIT = 3_000;
const LIMIT_STEP = 150;
const MAX_LIMIT = 20_000;
/** 64 MB of learnt clauses. */
const MAX_CELLS = 16 * 2 ** 20;

/** Marks in `Clause.Resume`, which then holds the new offset of a clause that stays. */
const DOOMED = -1;
const LOCKED = -2;

/** Decides which clauses to forget, and closes the gaps that they leave in the arena. */
export class ClauseDeletion {
  private readonly trail: Trail;
  private readonly clauses: Clauses;
  private limit: number = FIRST_LIMIT;
  /** What the last round could not delete; it does not count towards the limits. */
  private spared: number = 0;
  private cellLimit: number = MAX_CELLS;

  constructor(trail: Trail, clauses: Clauses) {
    this.trail = trail;
    this.clauses = clauses;
  }

  get isDue(): boolean {
    const { learntCount, learntCells } = this.clauses;
    return learntCount > this.limit + this.spared || learntCells > this.cellLimit;
  }

  /** Forgets the less useful half of the learnt clauses. */
  reduce(rootLevel: number): void {
    const { arena, firstMortal, size, learntCells, learntCount } = this.clauses;
    const keepsCore = learntCells <= this.cellLimit && this.spared < MAX_LIMIT;
    this.forEachReason(rootLevel, (clause: number): number => {
      arena[clause + Clause.Resume] = LOCKED;
      return clause;
    });

    const candidates: number[] = [];
    for (let clause = firstMortal; clause < size; clause += arena[clause + Clause.Length]) {
      const glue = arena[clause + Clause.Glue];
      if (glue === Clause.Original || arena[clause + Clause.Resume] === LOCKED) continue;
      if (glue > CORE_GLUE || !keepsCore) candidates.push(clause);
    }
    const worth = (clause: number): number =>
      arena[clause + Clause.LastUsed] +
      (arena[clause + Clause.Glue] <= GOOD_GLUE ? GOOD_GLUE_GRACE : 0);
    candidates.sort((a: number, b: number): number => worth(a) - worth(b));
    for (let i = 0; i < candidates.length >> 1; i++) arena[candidates[i] + Clause.Resume] = DOOMED;

    this.sweep(rootLevel);
    this.spared = learntCount - candidates.length;
    this.limit = Math.min(this.limit + LIMIT_STEP, MAX_LIMIT);
    this.cellLimit = Math.max(MAX_CELLS, this.clauses.learntCells * 1.25);
  }

  /** Deletes every clause of a scope above `level`, which must be the current level. */
  dropScopesAbove(level: number): void {
    const { arena, firstMortal, size, scopedBinaries, watches } = this.clauses;
    const lists = new Set<number>();
    while (scopedBinaries.size > 0 && scopedBinaries.items[scopedBinaries.size - 1] > level) {
      scopedBinaries.pop();
      lists.add(scopedBinaries.pop());
    }
    const unlessScoped = (clause: number): number | undefined =>
      clause < 0 && ~clause > level ? undefined : clause;
    for (const list of lists) watches.rewrite(list, unlessScoped);

    if (firstMortal < 0) return;
    for (let clause = firstMortal; clause < size; clause += arena[clause + Clause.Length]) {
      if (arena[clause + Clause.Scope] > level) arena[clause + Clause.Resume] = DOOMED;
    }
    this.sweep(level);
    this.spared = Math.min(this.spared, this.clauses.learntCount);
  }

  /** Removes the doomed clauses. Only the lists that watch a mortal clause are touched. */
  private sweep(rootLevel: number): void {
    const clauses = this.clauses;
    const { arena, firstMortal, size, watches } = clauses;
    const lists = new Set<number>();
    let next = firstMortal;
    for (let clause = firstMortal; clause < size; clause += arena[clause + Clause.Length]) {
      lists.add(watches.listOf(arena[clause + Clause.First], arena[clause + Clause.First + 1]));
      lists.add(watches.listOf(arena[clause + Clause.Second], arena[clause + Clause.Second + 1]));
      if (arena[clause + Clause.Resume] !== DOOMED) {
        arena[clause + Clause.Resume] = next;
        next += arena[clause + Clause.Length];
      } else if (arena[clause + Clause.Glue] !== Clause.Original) {
        clauses.learntCount--;
        clauses.learntCells -= arena[clause + Clause.Length];
      }
    }

    const forward = (clause: number): number | undefined => {
      if (clause < firstMortal) return clause;
      return arena[clause + Clause.Resume] === DOOMED ? undefined : arena[clause + Clause.Resume];
    };
    for (const list of lists) watches.rewrite(list, forward);
    this.forEachReason(rootLevel, (clause: number): number => arena[clause + Clause.Resume]);

    for (let clause = firstMortal, length; clause < size; clause += length) {
      length = arena[clause + Clause.Length];
      const target = arena[clause + Clause.Resume];
      if (target === DOOMED) continue;
      arena[clause + Clause.Resume] = Clause.Rest;
      arena.copyWithin(target, clause, clause + length);
    }
    clauses.size = next;
    if (next === firstMortal) clauses.firstMortal = -1;
    watches.lists.compact();
  }

  /** Replaces each mortal clause that is the reason of an event above the root by `update(it)`. */
  private forEachReason(rootLevel: number, update: (clause: number) => number): void {
    const { events, size } = this.trail;
    for (let event = size - Event.Width; event >= 0; event -= Event.Width) {
      if (events[event + Event.Level] <= rootLevel) break;
      const clause = events[event + Event.Detail];
      if (events[event + Event.Origin] === Source.Clause && clause >= this.clauses.firstMortal) {
        events[event + Event.Detail] = update(clause);
      }
    }
  }
}
