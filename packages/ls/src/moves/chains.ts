/** Moves that look at what their first change has done, and answer it with more. */
import type { Decisions } from './decisions.js';
import type { Field, Move } from './move.js';
import type { Peers } from './peers.js';

const MAX_LINKS = 6;
/** The repairs that are tried for each link. */
const BREADTH = 4;
/** The most decisions that a move of a whole value looks at, and the most values that it tries for each. */
const MAX_SWEPT = 2000;
const MAX_HOMES = 12;
/** The steps after which such a move is cut short. */
const MAX_STEPS = 300_000;

export function chainMoves(field: Field, decisions: Decisions, peers: Peers): Move[] {
  const { network, random, blame } = field;
  const { violations, cells } = network;
  const starts = decisions.nodes;
  const everyone = Int32Array.from(starts.keys());
  const linked: number[] = [];
  const homes: number[] = [];

  /** The energy after a change, which is taken back. */
  function probe(at: number, value: number, bound: number): number {
    const { mark } = cells;
    const energy =
      decisions.change(at, value) && network.propagate(bound) ? field.energy() : Infinity;
    network.undo(mark);
    return energy;
  }

  /** A row that is broken now, and whose violation the move has changed. */
  function damage(): number {
    const count = violations.touchedCount;
    for (let left = count, i = random.below(count); left > 0; left--, i = (i + 1) % count)
      if (violations.shortfall(violations.touched[i]) !== 0) return violations.touched[i];
    return -1;
  }

  /** An ejection chain (Glover, Discrete Applied Mathematics 65, 1996): each link mends what the last one broke. */
  function chain(first: number, wish: number): boolean {
    let at = first;
    let value = decisions.other(at, wish);
    linked.length = 0;
    while (decisions.change(at, value) && network.propagate()) {
      if (field.energy() <= field.limit()) return true;
      const row = linked.push(at) < MAX_LINKS ? damage() : -1;
      let least = Infinity;
      for (let tries = row < 0 ? 0 : BREADTH; tries > 0; tries--) {
        const culprit = blame.ofRow(row);
        if (culprit === undefined || !decisions.has(culprit) || linked.includes(culprit.slot))
          continue;
        const repair = decisions.other(culprit.slot, blame.wish);
        const energy = probe(culprit.slot, repair, least);
        if (energy < least) [least, at, value] = [energy, culprit.slot, repair];
      }
      if (least === Infinity) break;
    }
    return false;
  }

  /** Brings each peer that gains by it to the value. Returns the value that the last of them had. */
  function recruit(group: Int32Array, value: number, first: number): number {
    let lost = first;
    const from = random.below(group.length);
    const end = network.steps + MAX_STEPS;
    for (let i = Math.min(group.length, MAX_SWEPT); i > 0 && network.steps < end; i--) {
      const { mark } = cells;
      const before = field.energy();
      const peer = group[(from + i) % group.length];
      const old = decisions.value(peer);
      const isGain =
        decisions.change(peer, value) && network.propagate(before) && field.energy() < before;
      if (isGain) lost = old;
      else network.undo(mark);
      network.steps++;
    }
    return lost;
  }

  /** Sends each peer that has the value to the best of those that others have. */
  function evacuate(group: Int32Array, value: number): boolean {
    homes.length = 0;
    for (let tries = 4 * MAX_HOMES; tries > 0 && homes.length < MAX_HOMES; tries--) {
      const home = decisions.value(group[random.below(group.length)]);
      if (home !== value && !homes.includes(home)) homes.push(home);
    }
    network.steps += group.length >> 1;
    const end = network.steps + MAX_STEPS;
    for (const peer of group.length <= MAX_SWEPT ? group : []) {
      if (decisions.value(peer) !== value) continue;
      if (network.steps > end) return false;
      let [least, best] = [Infinity, value];
      for (const home of homes) {
        const energy = probe(peer, home, least);
        if (energy < least) [least, best] = [energy, home];
      }
      if (!decisions.change(peer, best) || !network.propagate()) return false;
    }
    return true;
  }

  const groupOf = (at: number): Int32Array => peers.groupOf(at, random) ?? everyone;

  /** Puts a value to use, as a site is opened; and if that does not pay, gives up one that has lost to it. */
  function open(at: number, wish: number): boolean {
    const old = decisions.value(at);
    const group = groupOf(at);
    const { min, max } = starts[at];
    const value = Number.isNaN(wish) ? min + random.below(max - min + 1) : wish;
    if (!decisions.change(at, value) || !network.propagate()) return false;
    const lost = recruit(group, value, old);
    return field.energy() <= field.limit() || evacuate(group, lost);
  }

  const close = (at: number): boolean => evacuate(groupOf(at), decisions.value(at));
  return [
    ...(violations.rows.length > 0 ? [{ name: 'chain', starts, isAimed: true, make: chain }] : []),
    ...(decisions.haveLabels
      ? [
          { name: 'open', starts, isAimed: true, make: open },
          { name: 'close', starts, isAimed: false, make: close },
        ]
      : []),
  ];
}
