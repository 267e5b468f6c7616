/** Changes to a strip packing problem that keep at least one of its best solutions. */
import type { Rectangle } from './strip-file.js';

/** Sums of subsets take time with the width and the square of the count. Larger files go without. */
const MAX_ITEMS = 200;
const MAX_WIDTH = 10_000;

/** The sums up to `limit` that subsets of the lengths have, as the bits of a number. */
function subsetSums(lengths: readonly number[], limit: number): bigint {
  let sums = 1n;
  for (const length of lengths) {
    if (length <= limit) sums = BigInt.asUintN(limit + 1, sums | (sums << BigInt(length)));
  }
  return sums;
}

function othersOf(lengths: readonly number[], item: number): number[] {
  return lengths.filter((_: number, other: number): boolean => other !== item);
}

function isAffordable(count: number, room: number): boolean {
  return count <= MAX_ITEMS && room <= MAX_WIDTH;
}

/**
 * Widens each item by what no choice of neighbours could use beside it, widest first (Boschetti and
 * Montaletti, Operations Research 58, 2010). It changes no best height, and tightens every bound.
 */
export function widen(items: readonly Rectangle[], stripWidth: number): Rectangle[] {
  const widths = items.map(({ width }: Rectangle): number => width);
  const order = [...widths.keys()].sort((a: number, b: number): number => widths[b] - widths[a]);
  for (const item of isAffordable(items.length, stripWidth) ? order : []) {
    if (widths[item] > stripWidth) continue;
    const usable = subsetSums(othersOf(widths, item), stripWidth - widths[item]);
    widths[item] = stripWidth - (usable.toString(2).length - 1);
  }
  return items.map(({ height }: Rectangle, i: number): Rectangle => ({ width: widths[i], height }));
}

/**
 * Where an item can start once everything is pushed to the left and down: at a sum of other items'
 * lengths (Christofides and Whitlock, Operations Research 25, 1977). Nothing if that is too dear.
 */
export function normalPositions(
  lengths: readonly number[],
  item: number,
  room: number,
): number[] | undefined {
  if (!isAffordable(lengths.length, room) || lengths[item] > room) return undefined;
  const bits = [...subsetSums(othersOf(lengths, item), room - lengths[item]).toString(2)].reverse();
  return [...bits.keys()].filter((position: number): boolean => bits[position] === '1');
}
