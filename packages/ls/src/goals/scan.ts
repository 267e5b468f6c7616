import { Goal, type GoalFunction, type SolverContext } from '@tutti-cp/solver';
import { requireOptions } from '@tutti-cp/solver/orchestration';
import { SolutionDelta } from '../evaluation/delta.js';
import type { WorkingSolution } from '../evaluation/working-solution.js';
import type { DeltaCheck } from '../metaheuristics/metaheuristic.js';
import { requireNeighbourhood } from '../neighbourhoods/combinations.js';
import { Neighbourhood } from '../neighbourhoods/neighbourhood.js';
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

/** The deltas between two looks at the clock, and the engine's work that they are worth. */
const BATCH = 1024;
const BATCH_WORK = 200;

/** One pass over a neighbourhood. */
class Scan {
  private readonly solution: WorkingSolution;
  private readonly neighbourhood: Neighbourhood;
  private readonly check: DeltaCheck | undefined;
  private readonly delta: SolutionDelta;
  private size: number;
  private tried: number = 0;
  /** If present, the neighbours that have passed `check`, in the order to try them. */
  private ranking: readonly number[] | undefined = undefined;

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

  rankByCost(solver: SolverContext): void {
    const passed: number[] = [];
    const costs: number[] = [];
    for (
      let index = this.nextChecked(solver, 0);
      index < this.size;
      index = this.nextChecked(solver, index + 1)
    ) {
      passed.push(index);
      costs.push(this.solution.costOf(this.delta));
    }
    this.ranking = [...passed.keys()]
      .sort((a: number, b: number): number => costs[a] - costs[b] || a - b)
      .map((position: number): number => passed[position]);
    this.size = passed.length;
  }

  /** The goal whose leaves are the surviving neighbours from that position on. */
  from(first: number): GoalFunction {
    return (solver: SolverContext): Goal | false => {
      let position = this.nextChecked(solver, first);
      while (position < this.size && !this.solution.allows(this.delta)) {
        position = this.nextChecked(solver, position + 1);
      }
      return position < this.size && Goal.or(this.instantiation(position), this.from(position + 1));
    };
  }

  /** Returns `size` if there is none, or no time. */
  private nextChecked(solver: SolverContext, first: number): number {
    const check = this.ranking === undefined ? this.check : undefined;
    const limit = check?.worseningLimit?.() ?? Infinity;
    for (let position = first; position < this.size; position++) {
      if (limit < Infinity) position = this.neighbourhood.skip(position, limit);
      if (position === this.size) break;
      if (++this.tried % BATCH === 0 && solver.store.shouldPause(BATCH_WORK)) break;
      if (this.define(position) && (check === undefined || check.ok(solver, this.delta)))
        return position;
    }
    return this.size;
  }

  private define(position: number): boolean {
    const { delta, ranking } = this;
    delta.neighbour = ranking === undefined ? position : ranking[position];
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
  return Goal.of((solver: SolverContext): GoalFunction => {
    const scan = new Scan(solution, neighbourhood, options);
    if (options.byCost === true) scan.rankByCost(solver);
    return scan.from(0);
  });
}

/** The same for a list of deltas. */
export function scanDeltas(
  solution: WorkingSolution,
  deltas: readonly SolutionDelta[],
  options: ScanOptions = {},
): Goal {
  return scanNHood(solution, new DeltaList(deltas), options);
}
