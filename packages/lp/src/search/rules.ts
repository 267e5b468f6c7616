/** The ways to choose among the columns that a relaxed solution leaves fractional. */
import type { Store, Work } from '@tutti-cp/solver';
import type { Relaxation, DualSimplex } from '@tutti-cp/solver/linear';
import { PseudoCosts, scoreOf } from './pseudo-costs.js';

/** A column is probed until each side has been seen so often. */
const RELIABLE = 4;
/** Probing at a node ends after so many columns in a row that were no better. */
const LOOKAHEAD = 6;
/** A probe may take this much work, in solves of a node; and all of them this part of all solves. */
const PROBE_LENGTH = 2;
const PROBING_SHARE = 0.5;
const FREE_PROBING = 200_000;

/** The side of a column's value that is tried first. */
export interface Branch {
  readonly column: number;
  readonly isUp: boolean;
}

export interface Rule {
  choose(store: Store, fractional: readonly number[]): Work<Branch>;
  /** Told of the solve that follows a branch at `value`: what the bound has gained, and the work. */
  observe?(branch: Branch, value: number, gain: number, work: number): void;
}

/** Raises the column that is nearest to its next whole value, which settles most and fails seldom. */
export function diving({ program: { values } }: Relaxation): Rule {
  return {
    *choose(_store: Store, fractional: readonly number[]): Work<Branch> {
      const partOf = (column: number): number => values[column] - Math.floor(values[column]);
      const column = fractional.reduce((a: number, b: number): number =>
        partOf(b) > partOf(a) ? b : a,
      );
      yield fractional.length >> 3;
      return { column, isUp: true };
    },
  };
}

/**
 * Branches by pseudo-costs, and tries out both sides of a column until those can be relied on
 * (Achterberg, Koch and Martin, Operations Research Letters 33, 2005).
 */
export class Reliability implements Rule {
  private readonly relaxation: Relaxation;
  private readonly costs: PseudoCosts;
  private solves: number = 1;
  private solvingWork: number = 0;
  private probingWork: number = 0;

  constructor(relaxation: Relaxation) {
    this.relaxation = relaxation;
    this.costs = new PseudoCosts(relaxation.program.columns.count);
  }

  observe({ column, isUp }: Branch, value: number, gain: number, work: number): void {
    this.costs.record(column, value, isUp, gain);
    this.solvingWork += work;
    this.solves++;
  }

  *choose(store: Store, fractional: readonly number[]): Work<Branch> {
    const { costs } = this;
    const { values, budget } = this.relaxation.program;
    const ranked = fractional
      .map((column: number): [number, number] => [column, costs.scoreOf(column, values[column])])
      .sort((a: [number, number], b: [number, number]): number => b[1] - a[1]);
    yield 2 * fractional.length;
    let [[best]] = ranked;
    let bestScore = 0;
    let misses = 0;
    for (const [column, estimate] of ranked) {
      let score = estimate;
      if (budget !== undefined && costs.countOf(column) < RELIABLE && this.mayProbe) {
        const down = yield* this.probe(store, column, false);
        // A side that fails is taken at once, so that the engine learns why.
        if (down === Infinity) return { column, isUp: false };
        const up = yield* this.probe(store, column, true);
        if (up === Infinity) return { column, isUp: true };
        score = scoreOf(down, up);
      }
      if (score > bestScore) [best, bestScore, misses] = [column, score, 0];
      else if (++misses === LOOKAHEAD) break;
    }
    return { column: best, isUp: true };
  }

  private get mayProbe(): boolean {
    return this.probingWork < FREE_PROBING + PROBING_SHARE * this.solvingWork;
  }

  /** What the bound gains on one side. */
  private *probe(store: Store, column: number, isUp: boolean): Work<number> {
    const { relaxation } = this;
    const { program } = relaxation;
    const simplex = program.simplex as DualSimplex;
    const value = program.values[column];
    const min = isUp ? Math.ceil(value) : program.lower[column];
    const max = isUp ? program.upper[column] : Math.floor(value);
    const cutoff = relaxation.cutoff(store);
    const limit = Math.max(FREE_PROBING / 100, (PROBE_LENGTH * this.solvingWork) / this.solves);
    const before = simplex.work;
    const reached = yield* simplex.probe(
      program.placeOf(column),
      min,
      max,
      cutoff - program.offset,
      limit,
    );
    const objective = program.offset + reached;
    this.probingWork += simplex.work - before;
    this.costs.record(column, value, isUp, Math.min(objective, cutoff) - relaxation.objective);
    return objective - relaxation.objective;
  }
}
