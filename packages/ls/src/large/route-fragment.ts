import type { Affine, Tour } from '@tutti-cp/concert/structure';
import type { Random, Work } from '@tutti-cp/solver';
import { Nearest } from '../evaluation/nearest.js';
import { type Fragment, Pins, countOf } from './fragment.js';

const NEIGHBOURS = 50;

/** Paths of a tour that pass near one node; or anywhere, if the model tells no distances. */
export function* routeFragment(tour: Tour): Work<Fragment | undefined> {
  const next = tour.places;
  if (next === undefined || next.length === 0) return undefined;
  const distances = yield* tour.distances();
  const near = distances && (yield* Nearest.by(distances, NEIGHBOURS));
  return (share: number, values: readonly number[], random: Random): Pins => {
    const successors = next.map(
      ({ variable, scale, offset }: Affine): number =>
        (variable ? scale * values[variable.index] : 0) + offset,
    );
    const predecessors = [...successors];
    for (const [node, successor] of successors.entries()) predecessors[successor] = node;
    const wanted = countOf(share, next.length, random);
    const length = Math.max(2, Math.ceil(wanted / (1 + random.below(5))));
    const centre = random.below(next.length);
    const around = near?.nodes.subarray(centre * near.width, (centre + 1) * near.width) ?? [];
    const free = new Set<number>();
    for (let node of [centre, ...around, ...random.shuffle([...next.keys()])]) {
      if (free.has(node)) continue;
      for (let back = 1 + random.below(length - 1); back > 0; back--) node = predecessors[node];
      for (let left = length; left > 0 && free.size < wanted; left--, node = successors[node])
        free.add(node);
      if (free.size === wanted) break;
    }
    const held = next.flatMap(({ variable }: Affine, node: number): number | [] =>
      free.has(node) || variable === undefined ? [] : variable.index,
    );
    return Pins.holding(held, values, random);
  };
}
