import {
  Box,
  type Constraint,
  type IntVar,
  Model,
  type Operand,
  type Solution,
  and,
  lexLess,
  or,
  table,
} from '@tutti-cp/all';
import { type Block, type Packing, type Stowed, pack } from '../packing/packer.js';
import type { Cargo, Item } from './boxes-file.js';

type Vector = readonly number[];

/** Ordering equal boxes shortens proofs, but hampers the greedy start that larger loads rely on. */
const MAX_ORDERED = 24;

/** A box as it lies, with its corner that is nearest to the origin. */
export interface Placed extends Block {
  readonly name: string;
  /** Its container, from 0. */
  readonly bin: number;
}

export interface BoxesModel {
  readonly model: Model;
  readonly notOverlap: Constraint;
  readonly hint: [IntVar, number][] | undefined;
  placed(solution: Solution): Placed[];
}

/** The solver fills its last dimension last, so that is where the height goes. It is its own inverse. */
function heightLast<Value>(values: readonly Value[]): Value[] {
  return values.length === 3 ? [values[0], values[2], values[1]] : [...values];
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}

export function boxesModel(cargo: Cargo, seconds: number): BoxesModel {
  const { container, items, kerf, isSupported, isFewest } = cargo;
  // Each box takes the cut on one side with it, and the container is as much larger.
  const withKerf = (sizes: Vector): number[] => sizes.map((size: number): number => size + kerf);
  // Once pushed into a corner, every box lies at sums of sizes, and so on this grid. Support may forbid pushing.
  const grid = isSupported
    ? 1
    : items.flatMap(({ sizes }: Item): Vector => withKerf(sizes)).reduce(commonDivisor, 0) || 1;
  const onGrid = (sizes: Vector): number[] =>
    heightLast(withKerf(sizes)).map((size: number): number => Math.floor(size / grid));
  const room = onGrid(container);
  const tooLong = Math.max(...room) + 1;
  const stated = items.map((item: Item): Vector =>
    onGrid(item.sizes).map((size: number): number => Math.min(size, tooLong)),
  );
  const fits = (sizes: Vector): boolean =>
    sizes.every((size: number, axis: number): boolean => size <= room[axis]);
  const shapes = stated.map((sizes: Vector, i: number): Vector[] =>
    (items[i].mayTurn ? turnsOf(sizes) : [sizes]).filter(fits),
  );
  const packing = { room, shapes, isSupported };
  const least = leastBins(packing);
  const isPossible = least <= (isFewest ? items.length : 1);
  const start = isPossible && (isFewest || isSupported) ? pack(packing, least, seconds) : undefined;

  const model = new Model();
  if (!isPossible) model.add(or([]));
  const used = isFewest && start ? model.intVar(least, start.length) : undefined;
  const extent = used && start ? [...room, Math.max(1, start.length)] : room;
  const hold = new Box(
    extent.map((): number => 0),
    extent,
  );
  const latest = new Map<string, IntVar[]>();
  const boxes = stated.map((sizes: Vector, i: number): Box<IntVar> => {
    const origins = extent.map((side: number): IntVar => model.intVar(0, side));
    if (start !== undefined)
      return new Box(origins, [...sizesAmong(model, shapes[i]), ...(used ? [1] : [])]);
    const { mayTurn } = items[i];
    const twin = latest.get(`${sizes} ${mayTurn}`);
    if (twin !== undefined) model.add(lexLess(twin.toReversed(), origins.toReversed()));
    if (items.length <= MAX_ORDERED) latest.set(`${sizes} ${mayTurn}`, origins);
    return mayTurn ? Box.rotatable(origins, sizes) : new Box(origins, sizes);
  });
  const notOverlap = hold.getNotOverlapConstraint();
  model.add(
    boxes.map((box: Box): Constraint => hold.contains(box)),
    notOverlap,
  );
  if (isSupported && isPossible)
    model.add(boxes.map((box: Box<IntVar>): Constraint => stands(box, boxes, used !== undefined)));
  if (used !== undefined) {
    model.add(boxes.map((box: Box<IntVar>): Constraint => box.getOrigin(room.length).lt(used)));
    model.minimize(used);
  }

  const dimensions = heightLast([...room.keys()]);
  const placed = (solution: Solution): Placed[] =>
    boxes.map((box: Box, i: number): Placed => ({
      name: items[i].name,
      bin: used ? solution.value(box.getOrigin(room.length)) : 0,
      corner: dimensions.map((d: number): number => grid * solution.value(box.getOrigin(d))),
      sizes: dimensions.map((d: number): number => grid * solution.value(box.getSize(d)) - kerf),
    }));
  return { model, notOverlap, placed, hint: start && hintOf(start, boxes, used) };
}

/** The different orders of the sizes. */
function turnsOf(sizes: Vector): Vector[] {
  if (sizes.length === 1) return [sizes];
  return [...new Set(sizes)].flatMap((first: number): Vector[] =>
    turnsOf(sizes.toSpliced(sizes.indexOf(first), 1)).map((rest: Vector): Vector => [
      first,
      ...rest,
    ]),
  );
}

/** A lower bound: by volume, and by the boxes that cover the middle of a container however they lie. */
function leastBins({ room, shapes }: Packing): number {
  if (shapes.some((ways: readonly Vector[]): boolean => ways.length === 0)) return Infinity;
  const volume = (sizes: Vector): bigint =>
    sizes.reduce((product: bigint, size: number): bigint => product * BigInt(size), 1n);
  const total = shapes.reduce(
    (sum: bigint, [sizes]: readonly Vector[]): bigint => sum + volume(sizes),
    0n,
  );
  const isLarge = (sizes: Vector): boolean =>
    sizes.every((size: number, axis: number): boolean => 2 * size > room[axis]);
  const large = shapes.filter((ways: readonly Vector[]): boolean => ways.every(isLarge));
  return Math.max(large.length, total === 0n ? 0 : Number((total - 1n) / volume(room)) + 1);
}

function sizesAmong(model: Model, shapes: readonly Vector[]): readonly Operand[] {
  if (shapes.length === 1) return shapes[0];
  const sizes = shapes[0].map((_: number, axis: number): IntVar =>
    model.intVar(shapes.map((shape: Vector): number => shape[axis])),
  );
  model.add(table(sizes, shapes));
  return sizes;
}

/** The box is on the floor, or the middle of its base is on top of another. */
function stands(box: Box<IntVar>, boxes: readonly Box<IntVar>[], hasBins: boolean): Constraint {
  const middles = [0, 1].map((axis: number): Operand =>
    box.getOrigin(axis).times(2).plus(box.getSize(axis)),
  );
  const restsOn = (below: Box<IntVar>): Constraint =>
    and([
      below.getOrigin(2).plus(below.getSize(2)).eq(box.getOrigin(2)),
      ...middles.flatMap((middle: Operand, axis: number): Constraint[] => [
        below.getOrigin(axis).times(2).lt(middle),
        below.getOrigin(axis).plus(below.getSize(axis)).times(2).gt(middle),
      ]),
      ...(hasBins ? [below.getOrigin(3).eq(box.getOrigin(3))] : []),
    ]);
  return or([
    box.getOrigin(2).eq(0),
    ...boxes.filter((other: Box): boolean => other !== box).map(restsOn),
  ]);
}

/** Where there is one container, the boxes that the packer has put into others are left to the search. */
function hintOf(
  bins: readonly (readonly Stowed[])[],
  boxes: readonly Box<IntVar>[],
  used: IntVar | undefined,
): [IntVar, number][] {
  const hint: [IntVar, number][] = used ? [[used, bins.length]] : [];
  for (const [bin, stowed] of (used ? bins : bins.slice(0, 1)).entries()) {
    for (const { item, corner, sizes } of stowed) {
      for (const [axis, start] of (used ? [...corner, bin] : corner).entries()) {
        const size = boxes[item].getSize(axis);
        hint.push([boxes[item].getOrigin(axis), start]);
        if (typeof size !== 'number') hint.push([size as IntVar, sizes[axis]]);
      }
    }
  }
  return hint;
}
