/** Moves on decisions that all differ, read as a sequence in the order of their declaration. */
import type { Decisions } from './decisions.js';
import { type Field, type Move, shortLength } from './move.js';

/** The followers that are remembered for each value, and the links that a move looks at to learn them. */
const FOLLOWERS = 8;
const GLANCES = 2;
const MAX_BLOCK = 16;
const BLOCK_ODDS = 0.65;

export function orderMoves({ random, network }: Field, decisions: Decisions): Move[] {
  const starts = decisions.nodes;
  const followers = new Map<number, number[]>();

  function learn(at: number): void {
    if (at + 1 === starts.length || !decisions.areAlike(at, at + 1)) return;
    const [value, follower] = [decisions.value(at), decisions.value(at + 1)];
    const known = followers.get(value) ?? [];
    if (known.length === 0) followers.set(value, known);
    if (!known.includes(follower) && known.push(follower) > FOLLOWERS) known.shift();
  }

  /** Puts a value back behind one that it has followed before, and takes a block along with either. */
  function rejoin(at: number): boolean {
    for (let left = GLANCES; left > 0; left--) learn(random.below(starts.length));
    const known = followers.get(decisions.value(at));
    const other = known ? decisions.holderOf(known[random.below(known.length)], at) : -1;
    network.steps += 4 * GLANCES;
    if (other < 0 || other === at + 1) return false;
    const length = shortLength(MAX_BLOCK, BLOCK_ODDS, random);
    if (random.below(2) === 0) {
      return other > at
        ? decisions.rotate(at + 1, other, other + length)
        : decisions.rotate(other, other + length, at + 1);
    }
    return other > at
      ? decisions.rotate(at + 1 - length, at + 1, other)
      : decisions.rotate(other, at + 1 - length, at + 1);
  }

  return decisions.areAllDistinct ? [{ name: 'rejoin', starts, isAimed: true, make: rejoin }] : [];
}
