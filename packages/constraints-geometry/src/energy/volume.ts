/** The boxes in a container have no more volume than it has. */
import type { Operand } from '@tutti-cp/concert';
import { type Extraction, Sum } from '@tutti-cp/solver';
import { type BoxNode, asExpression } from '../extraction/boxes.js';
import type { Item } from '../extraction/packing.js';
import { leastOf, multiply, productOf, without } from './products.js';
import { type Scale, identity, scalesFor } from './scales.js';

/** Leaves a sum room for its other side. */
const MAX_TOTAL = 2 ** 51;
/** In place of an axis: all of them are scaled, and the whole container is one layer. */
const NO_AXIS = -1;

/** A way to measure volume along one axis: each item takes `weights[i]`, each layer offers `area`. */
interface Measure {
  readonly weights: readonly number[];
  readonly area: number;
}

export function postVolume(extraction: Extraction, items: readonly Item[], frame: BoxNode): void {
  const rooms = frame.args.sizes.map((size: Operand): number => extraction.view(size).max());
  const lengths = items.map(({ member }: Item): number[] =>
    member.box.args.sizes.map((size: Operand, axis: number): number =>
      Math.min(leastOf(extraction, size), rooms[axis]),
    ),
  );
  const hasExactRule = postExactVolume(extraction, items, frame);
  for (const axis of [NO_AXIS, ...rooms.keys()]) {
    const size = axis === NO_AXIS ? 1 : frame.args.sizes[axis];
    const plain = measure(
      lengths,
      rooms,
      axis,
      rooms.map((): Scale => identity),
    );
    const best = bestMeasure(lengths, rooms, axis);
    if (!hasExactRule) postMeasure(extraction, items, size, plain);
    if (depthOf(best) > depthOf(plain)) postMeasure(extraction, items, size, best);
  }
}

/** The rule over the sizes themselves, variable or not. Returns false if volumes are too large. */
function postExactVolume(extraction: Extraction, items: readonly Item[], frame: BoxNode): boolean {
  const space = productOf(extraction, frame.args.sizes);
  const volumes = items.map(({ member }: Item): Operand | undefined =>
    productOf(extraction, member.box.args.sizes),
  );
  if (space === undefined || volumes.includes(undefined)) return false;
  const total = extraction.sum(space, -1);
  for (const [i, { member, presence }] of items.entries()) {
    const volume = volumes[i] as Operand;
    if (typeof volume === 'number') extraction.addLiteral(total, volume, presence);
    else if (extraction.store.isTrue(presence)) extraction.sum(volume, 1, total);
    else extraction.sum(asExpression(volume).times(member.presence ?? 1), 1, total);
  }
  extraction.postAtMost(total, 0);
  return true;
}

function postMeasure(
  extraction: Extraction,
  items: readonly Item[],
  size: Operand,
  chosen: Measure,
): void {
  const { weights, area } = chosen;
  const reach = extraction.sum(size).magnitude(extraction.store) + 1;
  if (!(area * Math.max(reach, depthOf(chosen)) < MAX_TOTAL)) return;
  const total = extraction.sum(size, -area, new Sum());
  for (const [i, { presence }] of items.entries()) {
    extraction.addLiteral(total, weights[i], presence);
  }
  extraction.postAtMost(total, 0);
}

function measure(
  lengths: readonly (readonly number[])[],
  rooms: readonly number[],
  axis: number,
  scales: readonly Scale[],
): Measure {
  const scaled = (sizes: readonly number[]): number[] =>
    sizes.map((size: number, other: number): number => scales[other](size));
  return {
    weights: lengths.map((sizes: readonly number[]): number => multiply(scaled(sizes))),
    area: multiply(without(scaled(rooms), axis)),
  };
}

/** How far along the axis the items would reach if all were present. */
function depthOf({ weights, area }: Measure): number {
  return weights.reduce((total: number, weight: number): number => total + weight, 0) / area;
}

/** Picks a scale for each of the other axes in turn, the one that makes the items reach furthest. */
function bestMeasure(
  lengths: readonly (readonly number[])[],
  rooms: readonly number[],
  axis: number,
): Measure {
  let scales = rooms.map((): Scale => identity);
  let best = measure(lengths, rooms, axis, scales);
  for (const other of without([...rooms.keys()], axis)) {
    const column = lengths.map((sizes: readonly number[]): number => sizes[other]);
    for (const scale of scalesFor(rooms[other], column)) {
      const tried = scales.map((kept: Scale, i: number): Scale => (i === other ? scale : kept));
      const candidate = measure(lengths, rooms, axis, tried);
      if (depthOf(candidate) > depthOf(best)) [scales, best] = [tried, candidate];
    }
  }
  return best;
}
