/** Moves on plain decisions. What is declared together tends to belong together, so blocks follow that order. */
import type { Decisions } from './decisions.js';
import { type Field, type Move, shortLength } from './move.js';
import type { Peers } from './peers.js';

/** The peers that are looked at for one that suits, and for one that has had a value. */
const MAX_TRIES = 32;
const MAX_SOUGHT = 128;
const MAX_BLOCK = 16;
const BLOCK_ODDS = 0.7;

export function valueMoves({ random, network }: Field, decisions: Decisions, peers: Peers): Move[] {
  const starts = decisions.nodes;
  const count = starts.length;

  /** A peer with another value: the one wished for, if there is a wish. */
  function peerOf(at: number, wish: number): number {
    const group = peers.groupOf(at, random);
    const size = group?.length ?? count;
    const own = decisions.value(at);
    for (let left = Math.min(MAX_TRIES, 2 * size); left > 0; left--) {
      const peer = group === undefined ? random.below(size) : group[random.below(size)];
      const value = decisions.value(peer);
      network.steps++;
      if (value !== own && (value === wish || Number.isNaN(wish) || left < MAX_TRIES >> 2))
        return peer;
    }
    return -1;
  }

  function swapBlocks(first: number, second: number, length: number): boolean {
    if (Math.min(first, second) < 0 || Math.max(first, second) + length > count) return false;
    for (let i = 0; i < length; i++) {
      const value = decisions.value(first + i);
      const other = decisions.value(second + i);
      if (!decisions.areAlike(first + i, second + i)) return false;
      if (value !== other && !(decisions.put(first + i, other) && decisions.put(second + i, value)))
        return false;
    }
    return true;
  }

  const change = (at: number, wish: number): boolean =>
    decisions.change(at, decisions.other(at, wish));

  function swap(at: number, wish: number): boolean {
    const peer = peerOf(at, wish);
    return peer >= 0 && swapBlocks(at, peer, 1);
  }

  /** A peer that has had the decision's value of late goes back to it. */
  function replace(at: number, wish: number): boolean {
    const group = peers.groupOf(at, random);
    const size = group?.length ?? count;
    const own = decisions.value(at);
    const value = decisions.other(at, wish);
    let found = -1;
    for (
      let left = Math.min(MAX_SOUGHT, size), i = random.below(size);
      left > 0;
      left--, i = i + 1 < size ? i + 1 : 0
    ) {
      const peer = group === undefined ? i : group[i];
      if ((left & 3) === 0) network.steps++;
      if (decisions.formerOf(peer) !== own || decisions.value(peer) === own) continue;
      if (found < 0 || decisions.value(peer) === value) found = peer;
      if (decisions.value(peer) === value) break;
    }
    return found >= 0 && decisions.change(at, value) && decisions.change(found, own);
  }

  function blockSwap(at: number, wish: number): boolean {
    const peer = peerOf(at, wish);
    const length = Math.min(Math.abs(peer - at), 1 + shortLength(MAX_BLOCK, BLOCK_ODDS, random));
    const back = random.below(length);
    return peer >= 0 && swapBlocks(at - back, peer - back, length);
  }

  /** Two swaps between the same two rows of a table, so that the second can make up for the first. */
  function doubleSwap(at: number, wish: number): boolean {
    const peer = peerOf(at, wish);
    const second = peer < 0 ? -1 : peerOf(at, decisions.value(peer));
    if (second < 0 || second === peer) return false;
    const length = shortLength(MAX_BLOCK, 0.4, random);
    const [back, otherBack] = [random.below(length), random.below(length)];
    return (
      swapBlocks(at - back, peer - back, length) &&
      swapBlocks(second - otherBack, second + peer - at - otherBack, length)
    );
  }

  function fill(at: number, wish: number): boolean {
    const length = Math.min(count, 1 + shortLength(MAX_BLOCK, 0.5, random));
    const first = Math.max(0, Math.min(count - length, at - random.below(length)));
    const value = decisions.other(at, wish);
    for (let i = first; i < first + length; i++)
      if (decisions.value(i) !== value && !decisions.change(i, value)) return false;
    return true;
  }

  const stretchLength = (): number => 2 + Math.floor(Math.min(count, 2 ** 8) ** random.fraction());

  /** Takes a block that begins or ends with the decision some way off. */
  function shift(at: number): boolean {
    const length = stretchLength();
    const moved = shortLength(length - 1, BLOCK_ODDS, random);
    return random.below(2) === 0
      ? decisions.rotate(at, at + moved, at + length)
      : decisions.rotate(at + 1 - length, at + 1 - moved, at + 1);
  }

  function reverse(at: number): boolean {
    const length = stretchLength();
    const first = random.below(2) === 0 ? at : at + 1 - length;
    return decisions.reverse(first, first + length);
  }

  /** One quantity gains what another loses. */
  function transfer(at: number, wish: number): boolean {
    const group = peers.groupOf(at, random);
    const peer = group === undefined ? random.below(count) : group[random.below(group.length)];
    const gain = decisions.other(at, wish) - decisions.value(at);
    const sign = random.below(4) === 0 ? 1 : -1;
    return (
      peer !== at &&
      decisions.change(at, decisions.value(at) + gain) &&
      decisions.change(peer, decisions.value(peer) + sign * gain)
    );
  }

  const moves: Record<string, Move['make']> = {
    change,
    swap,
    blockSwap,
    shift,
    reverse,
    ...(!decisions.areAllDistinct && { doubleSwap, fill, replace }),
    ...(decisions.haveLabels && { transfer }),
  };
  return Object.entries(moves).map(([name, make]: [string, Move['make']]): Move => ({
    name,
    starts,
    isAimed: true,
    make,
  }));
}
