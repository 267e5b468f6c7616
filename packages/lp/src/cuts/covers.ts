import type { Work } from '@tutti-cp/solver';
import type { Row } from '@tutti-cp/solver/linear';
import { type Item, knapsackOf, rowOver, shareOf } from './knapsack.js';
import { type Round, WHOLE, fractionOf } from './round.js';

/** Lifting gives up where the coefficients add up to more than this. */
const MAX_TOTAL = 1000;

/** A valid inequality on some items, which takes in the others one at a time (Zemel, Math. Oper. Res. 14, 1989). */
class Lifting {
  readonly terms: [Item, number][] = [];
  limit: number;
  steps: number = 0;
  /** What the items in the inequality may weigh, with those still held chosen. */
  capacity: number;
  /** For each total of coefficients, the least weight that reaches it. */
  private readonly lightest: number[] = [0];

  /** The cover weighs more than the capacity. */
  constructor(cover: readonly Item[], capacity: number) {
    this.limit = cover.length - 1;
    this.capacity = capacity;
    for (const item of cover) this.take(item, 1, Infinity);
  }

  get isTooLarge(): boolean {
    return this.lightest.length > MAX_TOTAL;
  }

  /** Frees an item that was held out. `isFinal` if none that is held chosen is left. */
  liftUp(item: Item, isFinal: boolean): void {
    const coefficient = this.limit - this.mostWithin(this.capacity - item.weight);
    this.take(item, coefficient, isFinal ? this.limit : Infinity);
  }

  /** Frees an item that was held chosen. */
  liftDown(item: Item): void {
    const coefficient = Math.max(0, this.mostWithin((this.capacity += item.weight)) - this.limit);
    this.limit += coefficient;
    this.take(item, coefficient, Infinity);
  }

  private mostWithin(capacity: number): number {
    const { lightest } = this;
    let total = lightest.length - 1;
    while (total > 0 && lightest[total] > capacity) total--;
    this.steps += lightest.length - total;
    return total;
  }

  /** Totals above `needed` will never be asked for. */
  private take(item: Item, coefficient: number, needed: number): void {
    if (coefficient <= 0) return;
    const { lightest } = this;
    this.terms.push([item, coefficient]);
    for (let i = 0; i < coefficient; i++) lightest.push(Infinity);
    if (lightest.length > needed + 1) lightest.length = needed + 1;
    for (let total = lightest.length - 1; total > 0; total--) {
      const weight = lightest[Math.max(0, total - coefficient)] + item.weight;
      if (weight < lightest[total]) lightest[total] = weight;
    }
    this.steps += 2 * lightest.length;
  }
}

/**
 * Lifted cover inequalities, after Gu, Nemhauser and Savelsbergh (INFORMS J. Computing 10, 1998): the
 * items at 1 are held there, a cover is taken from the fractional ones, and the rest are lifted in.
 */
export function* coverCuts(round: Round): Work {
  const { active, columns, values } = round.program;
  const share = (item: Item): number => shareOf(item, values);
  const orders = [
    (a: Item, b: Item): number => share(b) - share(a),
    (a: Item, b: Item): number => (1 - share(a)) / a.weight - (1 - share(b)) / b.weight,
    (a: Item, b: Item): number => b.weight - a.weight,
  ];
  for (const row of active) {
    if (!row.isCut && isPromising(row, values)) {
      for (const side of [1, -1]) {
        if (row.limit(side) === Infinity) continue;
        const [items, capacity] = knapsackOf(row, side, columns);
        for (const order of orders) yield round.work(liftCover(round, items, capacity, order));
      }
    }
    yield round.work(16 + row.length);
  }
}

function isPromising({ columns, coefficients }: Row, values: Float64Array): boolean {
  return (
    coefficients.some((each: number): boolean => Math.abs(each) > 1) &&
    columns.some((column: number): boolean => fractionOf(values[column]) > WHOLE)
  );
}

/** Offers the cut from the cover that takes fractional items in this order. Returns the steps taken. */
function liftCover(
  round: Round,
  items: readonly Item[],
  capacity: number,
  order: (a: Item, b: Item) => number,
): number {
  const { values } = round.program;
  const [held, fractional, unused]: Item[][] = [[], [], []];
  let room = capacity;
  for (const item of items) {
    const share = shareOf(item, values);
    (share < WHOLE ? unused : share > 1 - WHOLE ? held : fractional).push(item);
    if (share > 1 - WHOLE) room -= item.weight;
  }
  const cover = room < 0 ? undefined : minimalCover(fractional.sort(order), room);
  if (cover === undefined || cover.size > MAX_TOTAL) return 8 * items.length;

  const lifting = new Lifting([...cover], room);
  const late: Item[] = [];
  for (const item of fractional) {
    if (cover.has(item)) continue;
    if (item.weight > room || lifting.isTooLarge) late.push(item);
    else lifting.liftUp(item, false);
  }
  for (const item of held.sort((a: Item, b: Item): number => b.weight - a.weight)) {
    if (lifting.isTooLarge) return lifting.steps;
    lifting.liftDown(item);
  }
  for (const item of late) lifting.liftUp(item, true);
  let total = 0;
  for (const [item, coefficient] of lifting.terms) total += coefficient * shareOf(item, values);
  if (total > lifting.limit + WHOLE) {
    for (const item of unused) lifting.liftUp(item, true);
    round.offer(rowOver(lifting.terms, lifting.limit));
  }
  return lifting.steps + 16 * items.length;
}

/** The first items that exceed the capacity, less the latest of them that are not needed for that. */
function minimalCover(items: readonly Item[], capacity: number): Set<Item> | undefined {
  let excess = -capacity;
  let count = 0;
  while (count < items.length && excess <= 0) excess += items[count++].weight;
  if (excess <= 0) return undefined;
  const cover = new Set<Item>();
  for (const item of items.slice(0, count).reverse()) {
    if (item.weight < excess) excess -= item.weight;
    else cover.add(item);
  }
  return cover;
}
