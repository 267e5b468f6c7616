import { Goal, type GoalFunction, type SolverContext, type Work } from '@tutti-cp/solver';
import { requireOptions } from '@tutti-cp/solver/orchestration';
import { SolutionDelta } from '../evaluation/delta.js';
import type { WorkingSolution } from '../evaluation/working-solution.js';
import type { DeltaCheck } from '../metaheuristics/metaheuristic.js';
import { requireNeighbourhood } from '../neighbourhoods/combinations.js';
import { Neighbourhood } from '../neighbourhoods/neighbourhood.js';
import { inSteps } from './in-steps.js';
import { Ranking } from './ranking.js';
import { fix } from './solutions.js';

/** The options of `scanNHood` and `scanDeltas`. */
export interface ScanOptions {
  /** Drops deltas, before the solution's own check of the constraints. */
  readonly check?: DeltaCheck;
  /** At each leaf, holds the delta that has led there. */
  readonly atDelta?: SolutionDelta;
  /** True to try the cheapest neighbour first, rather than going by number. */
  readonly byCost?: boolean;
}

/** The deltas between two chances to pause, and the engine's work that they are worth. */
const BATCH = 1024;
const BATCH_WORK = 200;

/** One pass over a neighbourhood. */
class Scan {
  private readonly solution: WorkingSolution;
  private readonly neighbourhood: Neighbourhood;
  private readonly check: DeltaCheck | undefined;
  private readonly delta: SolutionDelta;
  private size: number;
  /** If present, the neighbours that have passed `check`, in the order to try them. */
  private ranking: Ranking | undefined = undefined;

  constructor(
    solution: WorkingSolution,
    neighbourhood: Neighbourhood,
    { check, atDelta }: ScanOptions,
  ) {
    this.solution = solution;
    this.neighbourhood = neighbourhood;
    this.check = check;
    this.delta = atDelta ?? new SolutionDelta(solution.model);
    this.size = neighbourhood.start(solution);
  }

  *rankByCost(solver: SolverContext): Work {
    const ranking = new Ranking();
    const note = (index: number): false => {
      ranking.add(index, this.solution.costOf(this.delta));
      return false;
    };
    yield* this.find(solver, 0, note);
    this.ranking = ranking;
    this.size = ranking.size;
  }

  /** The goal whose leaves are the surviving neighbours from that position on. */
  *from(solver: SolverContext, first: number): Work<Goal | false> {
    const position = yield* this.find(solver, first, (): boolean =>
      this.solution.allows(this.delta),
    );
    const rest = (): Work<Goal | false> => this.from(solver, position + 1);
    return position < this.size && Goal.or(this.instantiation(position), inSteps(rest));
  }

  /** The first position whose delta passes the check and is wanted, or else `size`. */
  private *find(
    solver: SolverContext,
    first: number,
    isWanted: (position: number) => boolean,
  ): Work<number> {
    const check = this.ranking === undefined ? this.check : undefined;
    const limit = check?.worseningLimit?.() ?? Infinity;
    let position = first;
    const tryBatch = (): boolean => {
      for (let left = BATCH; left > 0 && position < this.size; left--, position++) {
        if (limit < Infinity) position = this.neighbourhood.skip(position, limit);
        if (position === this.size) break;
        const passes =
          this.define(position) && (check === undefined || check.ok(solver, this.delta));
        if (passes && isWanted(position)) return true;
      }
      return position >= this.size;
    };
    while (!tryBatch()) yield BATCH_WORK;
    return position;
  }

  private define(position: number): boolean {
    const { delta, ranking } = this;
    delta.neighbour = ranking === undefined ? position : ranking.at(position);
    return this.neighbourhood.define(delta.neighbour, delta.clear());
  }

  private instantiation(position: number): GoalFunction {
    return (solver: SolverContext): boolean => {
      const { delta, solution } = this;
      const values = solution.values.slice();
      this.define(position);
      for (let i = 0; i < delta.size; i++) values[delta.indices[i]] = delta.values[i];
      return fix(solver, solution.variables, values);
    };
  }
}

class DeltaList extends Neighbourhood {
  private readonly deltas: readonly SolutionDelta[];

  constructor(deltas: readonly SolutionDelta[]) {
    super();
    this.deltas = deltas;
  }

  start(): number {
    return this.deltas.length;
  }

  define(index: number, delta: SolutionDelta): boolean {
    delta.include(this.deltas[index]);
    return true;
  }
}

/** The goal with a leaf for each neighbour that passes the checks: its decision variables are fixed. */
export function scanNHood(
  solution: WorkingSolution,
  neighbourhood: Neighbourhood,
  options: ScanOptions = {},
): Goal {
  requireOptions('scanNHood', options, ['check', 'atDelta', 'byCost']);
  requireNeighbourhood('scanNHood', neighbourhood);
  function* scanAll(solver: SolverContext): Work<Goal | false> {
    const scan = new Scan(solution, neighbourhood, options);
    if (options.byCost === true) yield* scan.rankByCost(solver);
    return yield* scan.from(solver, 0);
  }
  return Goal.of(inSteps(scanAll));
}

/** The same for a list of deltas. */
export function scanDeltas(
  solution: WorkingSolution,
  deltas: readonly SolutionDelta[],
  options: ScanOptions = {},
): Goal {
  return scanNHood(solution, new DeltaList(deltas), options);
}
