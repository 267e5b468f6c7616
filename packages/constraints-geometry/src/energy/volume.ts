/** The boxes in a container have no more volume than it has. */
import type { Operand } from '@tutti-cp/concert';
import { asExpression } from '@tutti-cp/concert/structure';
import { type Extraction, Sum, type Work } from '@tutti-cp/solver';
import type { BoxNode } from '../boxes/boxes.js';
import { EXTRACTION_WORK, type Item } from '../boxes/packing.js';
import { leastOf, multiply, productOf, without } from './products.js';
import { type Scale, identity, scalesFor } from './scales.js';

/** Leaves a sum room for its other side. */
const MAX_TOTAL = 2 ** 51;
/** In place of an axis: all of them are scaled, and the whole container is one layer. */
const NO_AXIS = -1;

/** A way to measure volume along one axis: each item takes `weights[i]`, each layer offers `area`. */
interface Measure {
  readonly weights: Float64Array;
  readonly area: number;
}

export function* postVolume(extraction: Extraction, items: readonly Item[], frame: BoxNode): Work {
  const rooms = frame.args.sizes.map((size: Operand): number => extraction.view(size).max());
  const columns = rooms.map((): number[] => []);
  for (const { member } of items) {
    for (const [axis, size] of member.box.args.sizes.entries()) {
      columns[axis].push(Math.min(leastOf(extraction, size), rooms[axis]));
    }
    yield 1;
  }
  const hasExactRule = yield* postExactVolume(extraction, items, frame);
  const unscaled = rooms.map((): Scale => identity);
  for (const axis of [NO_AXIS, ...rooms.keys()]) {
    const size = axis === NO_AXIS ? 1 : frame.args.sizes[axis];
    const plain = measure(columns, rooms, axis, unscaled);
    const best = yield* bestMeasure(columns, rooms, axis);
    if (!hasExactRule) yield* postMeasure(extraction, items, size, plain);
    if (depthOf(best) > depthOf(plain)) yield* postMeasure(extraction, items, size, best);
  }
}

/** The rule over the sizes themselves, variable or not. Returns false if volumes are too large. */
function* postExactVolume(
  extraction: Extraction,
  items: readonly Item[],
  frame: BoxNode,
): Work<boolean> {
  const space = productOf(extraction, frame.args.sizes);
  const volumes: (Operand | undefined)[] = [];
  for (const { member } of items) {
    volumes.push(productOf(extraction, member.box.args.sizes));
    yield EXTRACTION_WORK;
  }
  if (space === undefined || volumes.includes(undefined)) return false;
  const total = extraction.sum(space, -1);
  for (const [i, { member, presence }] of items.entries()) {
    const volume = volumes[i] as Operand;
    if (typeof volume === 'number') extraction.addLiteral(total, volume, presence);
    else if (extraction.store.isTrue(presence)) extraction.sum(volume, 1, total);
    else extraction.sum(asExpression(volume).times(member.presence ?? 1), 1, total);
    yield EXTRACTION_WORK;
  }
  extraction.postAtMost(total, 0);
  return true;
}

function* postMeasure(
  extraction: Extraction,
  items: readonly Item[],
  size: Operand,
  chosen: Measure,
): Work {
  const { weights, area } = chosen;
  const reach = extraction.sum(size).magnitude(extraction.store) + 1;
  if (!(area * Math.max(reach, depthOf(chosen)) < MAX_TOTAL)) return;
  const total = extraction.sum(size, -area, new Sum());
  for (const [i, { presence }] of items.entries()) {
    extraction.addLiteral(total, weights[i], presence);
    yield 1;
  }
  extraction.postAtMost(total, 0);
}

/** `columns` has for each axis the lengths of all items. */
function measure(
  columns: readonly (readonly number[])[],
  rooms: readonly number[],
  axis: number,
  scales: readonly Scale[],
): Measure {
  const weights = new Float64Array(columns[0].length).fill(1);
  for (const [other, lengths] of columns.entries()) {
    for (let i = 0; i < lengths.length; i++) weights[i] *= scales[other](lengths[i]);
  }
  const scaledRooms = rooms.map((room: number, other: number): number => scales[other](room));
  return { weights, area: multiply(without(scaledRooms, axis)) };
}

/** How far along the axis the items would reach if all were present. */
function depthOf({ weights, area }: Measure): number {
  let total = 0;
  for (let i = 0; i < weights.length; i++) total += weights[i];
  return total / area;
}

/** Picks a scale for each of the other axes in turn, the one that makes the items reach furthest. */
function* bestMeasure(
  columns: readonly (readonly number[])[],
  rooms: readonly number[],
  axis: number,
): Work<Measure> {
  let scales = rooms.map((): Scale => identity);
  let best = measure(columns, rooms, axis, scales);
  for (const other of without([...rooms.keys()], axis)) {
    for (const scale of scalesFor(rooms[other], columns[other])) {
      const tried = scales.map((kept: Scale, i: number): Scale => (i === other ? scale : kept));
      const candidate = measure(columns, rooms, axis, tried);
      if (depthOf(candidate) > depthOf(best)) [scales, best] = [tried, candidate];
      yield candidate.weights.length >> 2;
    }
  }
  return best;
}
