import type { Operand } from '@tutti-cp/concert';
import TinyQueue from 'tinyqueue';
import type { SolverContext } from '../custom/context.js';
import type { Variable } from '../engine/literal.js';
import { SolverError } from '../errors.js';
import type { Turn } from './turn.js';

/**
 * The order in which the nodes of a goal are visited.
 *
 * - `limitedDiscrepancy`: by the number of right turns (Harvey and Ginsberg, IJCAI 1995).
 * - `depthBoundedDiscrepancy`: by the depth of the last right turn (Walsh, IJCAI 1997).
 * - `bestFirst`: by the objective's bound; or by the minimum of an expression, or a function.
 */
export type SearchOrder =
  | 'depthFirst'
  | 'limitedDiscrepancy'
  | 'depthBoundedDiscrepancy'
  | 'bestFirst'
  | { readonly bestFirst: Operand | ((context: SolverContext) => number) };

/** Ranks a turn, at its choice point. The least rank is visited first. */
export type Rank = (turn: Turn) => number;

/** Nothing for depth-first order, which needs no ranks. */
export function rankOf(
  order: SearchOrder | undefined,
  context: SolverContext,
  cost: Variable | undefined,
): Rank | undefined {
  if (order === undefined || order === 'depthFirst') return undefined;
  if (order === 'limitedDiscrepancy') return (turn: Turn): number => turn.discrepancies;
  if (order === 'depthBoundedDiscrepancy')
    return (turn: Turn): number => (turn.isRight ? turn.depth : -1);
  if (order === 'bestFirst') {
    if (cost !== undefined) return (): number => context.store.min(cost);
    throw new SolverError(
      'the order "bestFirst" needs an objective; or give { bestFirst: expression }',
    );
  }
  const estimate = order?.bestFirst;
  if (estimate === undefined) throw new SolverError(`"${String(order)}" is not a search order`);
  if (typeof estimate === 'function') return (): number => estimate(context);
  const view = context.extraction.viewOrRefuse(estimate);
  return (): number => view.min();
}

interface Entry {
  readonly turn: Turn;
  readonly rank: number;
  readonly age: number;
}

/** The turns that are still to be taken: the least rank first, and of equals the newest. */
export class OpenTurns {
  private readonly heap: TinyQueue<Entry> = new TinyQueue<Entry>([], byUrgency);
  private pushes: number = 0;

  get size(): number {
    return this.heap.length;
  }

  get leastRank(): number {
    return this.heap.peek()?.rank ?? Infinity;
  }

  peek(): Turn | undefined {
    return this.heap.peek()?.turn;
  }

  push(turn: Turn, rank: number): void {
    this.heap.push({ turn, rank, age: this.pushes++ });
  }

  pop(): Turn | undefined {
    return this.heap.pop()?.turn;
  }
}

function byUrgency(first: Entry, second: Entry): number {
  return first.rank - second.rank || second.age - first.age;
}
