import type { IntVar } from '@tutti-cp/concert';
import { structureOf } from '@tutti-cp/concert/structure';
import { SolverError, type Work } from '@tutti-cp/solver';
import { requireOptions, requireWhole, runSteps } from '@tutti-cp/solver/orchestration';
import { requireVariables } from '../arguments.js';
import type { SolutionDelta } from '../evaluation/delta.js';
import { Nearest } from '../evaluation/nearest.js';
import { PricedTour } from '../evaluation/priced-tour.js';
import type { WorkingSolution } from '../evaluation/working-solution.js';
import { Neighbourhood } from './neighbourhood.js';

/** The options of the neighbourhoods on successors. */
export interface TourOptions {
  /** The length of each node's list of nearest nodes. The default is 10; all, without distances. */
  readonly neighbours?: number;
  /** `distances[from][to]`. The default is those in the objective, or else in a limit on length. */
  readonly distances?: readonly ArrayLike<number>[];
}

const DEFAULT_NEIGHBOURS = 10;
const NO_LISTS: Nearest = new Nearest(0, 0);

/** Moves on successor variables that put a node next to one of its nearest, in a number of ways. */
export abstract class NearMoves extends Neighbourhood {
  protected tour: PricedTour = new PricedTour([]);
  protected lists: Nearest = NO_LISTS;
  private readonly next: readonly IntVar[];
  private readonly options: TourOptions;
  /** The ways are a power of two, so that a neighbour's number is taken apart without dividing. */
  private readonly wayBits: number;
  /** For each entry of the lists, whose it is. */
  private owners: Int32Array = new Int32Array(0);

  constructor(caller: string, next: readonly IntVar[], options: TourOptions, wayBits: number) {
    super();
    this.next = requireVariables(caller, next);
    this.options = requireOptions(caller, options, ['neighbours', 'distances']);
    this.wayBits = wayBits;
    const { neighbours = DEFAULT_NEIGHBOURS, distances } = options;
    requireWhole('neighbours', neighbours, 1);
    const isFull = (row: { readonly length: number }): boolean => row.length === next.length;
    if (distances !== undefined && !(isFull(distances) && distances.every(isFull))) {
      throw new SolverError(`${caller}: the distances must have ${next.length} rows and columns`);
    }
  }

  start(solution: WorkingSolution): number {
    this.tour = solution.tourOf(this.next);
    if (this.lists === NO_LISTS) {
      const { nodes, width } = (this.lists = runSteps(this.nearest(solution)));
      this.owners = nodes.map((_: number, slot: number): number => slot / width);
    }
    return this.owners.length << this.wayBits;
  }

  define(index: number, delta: SolutionDelta): boolean {
    const slot = index >> this.wayBits;
    return this.join(
      this.owners[slot],
      this.lists.nodes[slot],
      index - (slot << this.wayBits),
      delta,
    );
  }

  protected abstract join(node: number, near: number, way: number, delta: SolutionDelta): boolean;

  protected link(delta: SolutionDelta, from: number, to: number): void {
    delta.push(this.tour.variables[from], to);
  }

  private *nearest({ model }: WorkingSolution): Work<Nearest> {
    const { neighbours, distances } = this.options;
    const count = this.next.length;
    const wanted = neighbours ?? DEFAULT_NEIGHBOURS;
    if (distances !== undefined) {
      return yield* Nearest.of(
        count,
        wanted,
        (from: number, to: number): number => distances[from][to],
      );
    }
    const implied = yield* structureOf(model).tourOver(this.next).distances();
    if (implied !== undefined) return yield* Nearest.by(implied, wanted);
    return yield* Nearest.of(count, neighbours ?? count, (): number => 0);
  }
}
