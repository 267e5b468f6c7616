import type { Model } from '@tutti-cp/concert';
import type { Random, Work } from '@tutti-cp/solver';
import { impliedNearest } from '../specialists/tours/recognition.js';
import type { Shifted } from '../structure/linear-form.js';
import { type Fragment, Pins, countOf } from './fragment.js';

const NEIGHBOURS = 50;

/** Paths of a tour that pass near one node; or anywhere, if the model tells no distances. */
export function* routeFragment(model: Model, next: readonly Shifted[]): Work<Fragment> {
  const near = yield* impliedNearest(model, next, NEIGHBOURS);
  return (share: number, values: readonly number[], random: Random): Pins => {
    const successors = next.map(
      ({ variable, offset }: Shifted): number => values[variable.index] + offset,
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
    const held = next.flatMap(({ variable }: Shifted, node: number): number | [] =>
      free.has(node) ? [] : variable.index,
    );
    return Pins.holding(held, values, random);
  };
}
