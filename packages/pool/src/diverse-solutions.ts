import type { Constraint } from '@tutti-cp/concert';
import type { Solver, Statistics, StopCause } from '@tutti-cp/solver';
import {
  type Steps,
  requireNumber,
  requireOptions,
  requireWhole,
  runSteps,
} from '@tutti-cp/solver/orchestration';
import { requireFunction } from './arguments.js';
import { decisionVariables } from './operators/preferences.js';
import { SolutionPool } from './pool/solution-pool.js';
import { type Distance, hamming } from './ranking/distances.js';
import { SESSION_OPTIONS, Session, type SessionOptions } from './running/session.js';

/** The options of `diverseSolutions`. */
export interface DiversityOptions extends SessionOptions {
  readonly count: number;
  /** The default counts the variables that differ, but for one that is itself an objective. */
  readonly distance?: Pick<Distance, 'from'>;
  /** How far apart any two must be. The default is 1. */
  readonly minimumDistance?: number;
  /** Limits the search for each solution. */
  readonly failuresPerSearch?: number;
}

/** What `diverseSolutions` gives. */
export interface DiversityResult {
  /** The solutions, best first. */
  readonly pool: SolutionPool;
  /**
   * What cut a search short, if anything did. Otherwise each solution is proved the best that is far
   * enough from those before it, and if there are fewer than `count`, no further one is.
   */
  readonly stoppedBy?: StopCause;
  readonly statistics: Statistics;
}

function* diversify(session: Session, options: DiversityOptions): Steps<DiversityResult> {
  const { model } = session.solver;
  const { distance = hamming(decisionVariables(model)), failuresPerSearch } = options;
  const count = requireWhole('count', options.count, 0);
  const least = requireWhole('minimumDistance', options.minimumDistance ?? 1, 1);
  requireFunction('distance.from', distance?.from);
  const pool = new SolutionPool(model);
  const assumptions: Constraint[] = [];
  let stoppedBy: StopCause | undefined;
  while (pool.size < count) {
    const share = session.secondsLeft / (count - pool.size);
    const limited = { assumptions: [...assumptions], failureLimit: failuresPerSearch };
    const result = yield* session.search(limited, share);
    // A search that has used up its share of the time is ended by hand, and so reports an abort.
    const cause =
      result.stoppedBy === 'abort' ? (session.interruption ?? 'time') : result.stoppedBy;
    stoppedBy = cause ?? stoppedBy;
    if (result.solution === undefined) break;
    pool.add(result.solution);
    assumptions.push(distance.from(result.solution).ge(least));
  }
  return { pool: pool.sort(), ...(stoppedBy && { stoppedBy }), statistics: session.statistics };
}

function begin(solver: Solver, options: DiversityOptions): Session {
  const own = ['count', 'distance', 'minimumDistance', 'failuresPerSearch'] as const;
  requireOptions('diverseSolutions', options, [...own, ...SESSION_OPTIONS]);
  requireNumber('failuresPerSearch', options.failuresPerSearch ?? 0);
  return new Session(solver, options);
}

/** The best solution, then the best that is far enough from it, then from both, and so on. */
export function diverseSolutions(solver: Solver, options: DiversityOptions): DiversityResult {
  return runSteps(diversify(begin(solver, options), options));
}

/** As `diverseSolutions`, but keeps the event loop alive. */
export async function diverseSolutionsAsync(
  solver: Solver,
  options: DiversityOptions,
): Promise<DiversityResult> {
  const session = begin(solver, options);
  return session.runAsync(diversify(session, { ...options }));
}
