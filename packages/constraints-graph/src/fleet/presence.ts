/** What follows from whether each stop is served and each vehicle is used. */
import { Domain, type Range } from '@tutti-cp/concert';
import type { Layout } from '@tutti-cp/concert/planning';
import { commonRanges } from '@tutti-cp/concert/structure';
import {
  type Literal,
  type Store,
  type Variable,
  type View,
  type Work,
  opposite,
} from '@tutti-cp/solver';
import type { Quantities, Quantity } from './quantities.js';

/** By node, the literal that says the vehicle is used or the stop is served. */
export function* postPresence(
  store: Store,
  layout: Layout,
  next: readonly View[],
  { vehicle, dimensions, position }: Quantities,
): Work<Literal[]> {
  const { vehicles, nodes } = layout;
  const present: Literal[] = [];
  for (let node = 0; node < nodes; node++) {
    const carrier = vehicle.levels[node];
    if (node < vehicles) {
      const end = layout.nodeAt(nodes + node);
      present.push(next[node].atLeast(vehicles));
      store.addClause([next[node].atLeast(end)]);
      store.addClause([present[node], next[node].atMost(end)]);
    } else {
      const loop = next[node].equals(node);
      present.push(store.atLeast(carrier, 0));
      store.addClause([store.atLeast(carrier, -1)]);
      store.addClause([store.atMost(carrier, vehicles - 1)]);
      store.addClause([present[node], loop]);
      store.addClause([opposite(present[node]), opposite(loop)]);
      // A lone vehicle that is unused is its own successor, which would leave the circuit to the stops.
      if (vehicles === 1) store.addClause([opposite(present[node]), present[0]]);
    }
    yield 16;
  }
  for (const quantity of position ? [...dimensions, position] : dimensions) {
    const onAny = hullOf(quantity.rules.limits);
    for (const [point, level] of quantity.levels.entries()) {
      const isPresent = present[point % nodes];
      within(store, level, [[0, 0]], opposite(isPresent));
      within(store, level, allowedAt(layout, quantity, point, onAny), isPresent);
      yield 16;
    }
  }
  return present;
}

export function hullOf(ranges: readonly (readonly number[])[]): Range {
  return ranges.reduce(
    ([least, most]: Range, [min, max]: readonly number[]): Range => [
      Math.min(least, min),
      Math.max(most, max),
    ],
    [Infinity, -Infinity],
  );
}

/** The values of a level while its point is on a route. `onAny` is the hull of all vehicles' limits. */
export function allowedAt(
  layout: Layout,
  { rules: { limits, windows } }: Quantity,
  point: number,
  onAny: Range,
): readonly Range[] {
  const [min, max] = layout.isStop(point) ? onAny : limits[point % layout.nodes];
  return commonRanges(windows[point] ?? [[min, max]], Domain.range(min, max).ranges);
}

/** `guard → variable` lies in one of the ranges. */
function within(store: Store, variable: Variable, ranges: readonly Range[], guard: Literal): void {
  if (store.isFalse(guard)) return;
  for (let gap = 0; gap <= ranges.length; gap++) {
    const clause = [opposite(guard)];
    if (gap > 0) clause.push(store.atMost(variable, ranges[gap - 1][1]));
    if (gap < ranges.length) clause.push(store.atLeast(variable, ranges[gap][0]));
    store.addClause(clause);
  }
}
