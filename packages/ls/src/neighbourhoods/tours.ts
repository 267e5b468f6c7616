/** Neighbourhoods for the successor variables of `circuit`, `subCircuit` and `routes`. */
import type { IntVar } from '@tutti-cp/concert';
import { requireVariables } from '../arguments.js';
import type { SolutionDelta } from '../evaluation/delta.js';
import { PricedTour } from '../evaluation/priced-tour.js';
import type { WorkingSolution } from '../evaluation/working-solution.js';
import { NearMoves, type TourOptions } from './near-moves.js';
import { Neighbourhood } from './neighbourhood.js';

/** The bits of a way. Above them is the length of the path, less one. */
const enum Way {
  AfterNear = 1,
  Reversed = 2,
  LengthShift = 2,
}

class TwoOpt extends NearMoves {
  override skip(index: number, limit: number): number {
    if (!this.tour.isPriced) return index;
    return Math.max(index, 2 * this.tour.firstTwoOptWithin(this.lists, index >> 1, limit));
  }

  /** Drops the arcs that leave the two nodes, or those that enter them. */
  protected join(node: number, near: number, way: number, delta: SolutionDelta): boolean {
    const { tour } = this;
    const { next, previous } = tour;
    const before = way === 0 ? node : previous[node];
    const last = way === 0 ? near : previous[near];
    const first = next[before];
    const after = next[last];
    if (first === before || after === last || first === last) return false;
    this.link(delta, before, last);
    this.link(delta, first, after);
    delta.reverse(tour, first, last);
    return true;
  }
}

class MovePath extends NearMoves {
  protected join(node: number, near: number, way: number, delta: SolutionDelta): boolean {
    const { tour } = this;
    const { next, previous } = tour;
    const extra = way >> Way.LengthShift;
    const isAfter = (way & Way.AfterNear) !== 0;
    const isReversed = (way & Way.Reversed) !== 0;
    if (!tour.has(node) || !tour.has(near) || (isReversed && extra === 0)) return false;
    const left = isAfter ? near : previous[near];
    const right = next[left];
    // The path grows away from the node, which is to touch the near one.
    const growsForwards = isAfter !== isReversed;
    let end = node;
    for (let grown = 0; grown < extra && end !== left && end !== right; grown++) {
      end = growsForwards ? next[end] : previous[end];
    }
    if (end === left || end === right) return false;
    const first = growsForwards ? node : end;
    const last = growsForwards ? end : node;
    this.link(delta, previous[first], next[last]);
    this.link(delta, left, isReversed ? last : first);
    this.link(delta, isReversed ? first : last, right);
    if (isReversed) delta.reverse(tour, first, last);
    return true;
  }
}

class Exchange extends NearMoves {
  protected join(node: number, near: number, way: number, delta: SolutionDelta): boolean {
    const { tour } = this;
    const { next, previous } = tour;
    const other = way === Way.AfterNear ? next[near] : previous[near];
    if (!tour.has(near) || other === node || (tour.has(node) && tour.length < 3)) return false;
    if (next[node] === other) return this.swapAdjacent(node, other, delta);
    if (next[other] === node) return this.swapAdjacent(other, node, delta);
    this.link(delta, previous[other], node);
    this.link(delta, node, next[other]);
    if (tour.has(node)) this.link(delta, previous[node], other);
    this.link(delta, other, tour.has(node) ? next[node] : other);
    return true;
  }

  private swapAdjacent(first: number, second: number, delta: SolutionDelta): true {
    this.link(delta, this.tour.previous[first], second);
    this.link(delta, second, first);
    this.link(delta, first, this.tour.next[second]);
    return true;
  }
}

class InsertNode extends NearMoves {
  protected join(node: number, near: number, way: number, delta: SolutionDelta): boolean {
    const { tour } = this;
    if (tour.has(node) || (!tour.has(near) && tour.length > 0)) return false;
    const before = way === Way.AfterNear ? near : tour.previous[near];
    this.link(delta, before, node);
    this.link(delta, node, tour.next[before]);
    return true;
  }
}

class DropNode extends Neighbourhood {
  private readonly next: readonly IntVar[];
  private tour: PricedTour = new PricedTour([]);

  constructor(next: readonly IntVar[]) {
    super();
    this.next = next;
  }

  start(solution: WorkingSolution): number {
    this.tour = solution.tourOf(this.next);
    return this.next.length;
  }

  define(node: number, delta: SolutionDelta): boolean {
    const { next, previous, variables } = this.tour;
    if (!this.tour.has(node)) return false;
    delta.push(variables[previous[node]], next[node]);
    delta.push(variables[node], node);
    return true;
  }
}

/** Reverses a path. */
export function twoOpt(next: readonly IntVar[], options: TourOptions = {}): Neighbourhood {
  return new TwoOpt('twoOpt', next, options, 1);
}

/** Moves a path of up to four nodes elsewhere, in either direction. */
export function orOpt(next: readonly IntVar[], options: TourOptions = {}): Neighbourhood {
  return new MovePath('orOpt', next, options, 4);
}

/** Moves one node elsewhere. */
export function relocate(next: readonly IntVar[], options: TourOptions = {}): Neighbourhood {
  return new MovePath('relocate', next, options, 1);
}

/** Two nodes change places. In a `subCircuit`, one of them may be outside. */
export function exchange(next: readonly IntVar[], options: TourOptions = {}): Neighbourhood {
  return new Exchange('exchange', next, options, 1);
}

/** Adds a node to a `subCircuit`. */
export function insertNode(next: readonly IntVar[], options: TourOptions = {}): Neighbourhood {
  return new InsertNode('insertNode', next, options, 1);
}

/** Leaves a node out of a `subCircuit`. */
export function dropNode(next: readonly IntVar[]): Neighbourhood {
  return new DropNode(requireVariables('dropNode', next));
}
