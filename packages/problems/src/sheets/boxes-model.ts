import { Box, type Constraint, type IntVar, Model, type Solution, lexLess } from '@tutti-cp/all';
import type { Cargo, Item } from './boxes-file.js';

/** Ordering equal boxes shortens proofs, but hampers the greedy start that larger loads rely on. */
const MAX_ORDERED = 24;

/** A box as it lies, with its corner that is nearest to the origin. */
export interface Placed extends Item {
  readonly corner: readonly number[];
}

export interface BoxesModel {
  readonly model: Model;
  readonly notOverlap: Constraint;
  placed(solution: Solution): Placed[];
}

/** The solver fills its last dimension last, so that is where the height goes. It is its own inverse. */
function heightLast<Value>(values: readonly Value[]): Value[] {
  return values.length === 3 ? [values[0], values[2], values[1]] : [...values];
}

function commonDivisor(a: number, b: number): number {
  return b === 0 ? a : commonDivisor(b, a % b);
}

export function boxesModel({ container, items }: Cargo, mayRotate: boolean): BoxesModel {
  // Once pushed into a corner, every box lies at sums of sizes, and so on this grid.
  const grid =
    items.flatMap(({ sizes }: Item): readonly number[] => sizes).reduce(commonDivisor, 0) || 1;
  const onGrid = (sizes: readonly number[]): number[] =>
    heightLast(sizes).map((size: number): number => Math.floor(size / grid));
  const room = onGrid(container);
  const tooLong = Math.max(...room) + 1;

  const model = new Model();
  const hold = new Box(
    room.map((): number => 0),
    room,
  );
  const latest = new Map<string, IntVar[]>();
  const boxes = items.map((item: Item): Box<IntVar> => {
    const sizes = onGrid(item.sizes).map((size: number): number => Math.min(size, tooLong));
    const origins = room.map((side: number): IntVar => model.intVar(0, side));
    const twin = latest.get(sizes.join());
    if (twin !== undefined) model.add(lexLess(twin.toReversed(), origins.toReversed()));
    if (items.length <= MAX_ORDERED) latest.set(sizes.join(), origins);
    return mayRotate ? Box.rotatable(origins, sizes) : new Box(origins, sizes);
  });
  const notOverlap = hold.getNotOverlapConstraint();
  model.add(
    boxes.map((box: Box): Constraint => hold.contains(box)),
    notOverlap,
  );

  const dimensions = heightLast([...room.keys()]);
  const placed = (solution: Solution): Placed[] =>
    boxes.map((box: Box, i: number): Placed => ({
      name: items[i].name,
      corner: dimensions.map((d: number): number => grid * solution.value(box.getOrigin(d))),
      sizes: dimensions.map((d: number): number => grid * solution.value(box.getSize(d))),
    }));
  return { model, notOverlap, placed };
}
