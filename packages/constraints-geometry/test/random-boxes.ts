import { Box, element } from '@tutti-cp/concert';
import { between } from '@tutti-cp/solver/testing';

export const range = (count) => [...Array(count).keys()];

/** Makes variables, narrowed at random so that together they have at most `budget` assignments. */
function rationed(model, random, budget) {
  return (min, max) => {
    const size = Math.min(max - min + 1, Math.floor(budget));
    const first = between(random, min, max - size + 1);
    budget /= size;
    return model.intVar(first, first + size - 1);
  };
}

/** A box that is mostly plain, and now and then flat, turnable, elastic, skewed or undefined. */
function randomBox(variable, random, dimensions, exotic) {
  const sizes = range(dimensions).map(() => (random.below(12) === 0 ? 0 : between(random, 1, 2)));
  const axis = random.below(dimensions);
  const form = exotic ? random.below(8) : -1;
  if (form === 1) sizes[axis] = variable(between(random, -1, 1), 2);
  if (form === 2) sizes[axis] = element([2, 1], variable(0, 2));
  const origins = range(dimensions).map(() => {
    const min = between(random, random.below(8) === 0 ? -1 : 0, 2);
    return variable(min, min + between(random, 0, dimensions === 1 ? 4 : 2));
  });
  if (form === 3) origins[axis] = origins[0].times(2).minus(1);
  return form === 0 ? Box.rotatable(origins, sizes) : new Box(origins, sizes);
}

/** A few boxes and a container that is about as large as they need. */
export function randomScene(model, random, count = between(random, 2, 4)) {
  const variable = rationed(model, random, 200);
  const dimensions = [1, 2, 2, 2, 3][random.below(5)];
  const side = dimensions === 1 ? 6 : 3;
  const container = new Box(
    range(dimensions).map(() => (random.below(8) === 0 ? variable(0, 1) : 0)),
    range(dimensions).map(() =>
      random.below(6) === 0 ? variable(side, side + 1) : side + random.below(2),
    ),
  );
  const exotic = random.below(2) === 0;
  const boxes = range(count).map(() => randomBox(variable, random, dimensions, exotic));
  return { dimensions, boxes, container };
}

/** The pieces of a random dissection, as [origin, size]. */
export function dissect(random, room, count) {
  const pieces = [[room.map(() => 0), room]];
  for (let cuts = 0; cuts < 4 * count && pieces.length < count; cuts++) {
    const [origin, size] = pieces.splice(random.below(pieces.length), 1)[0];
    const axis = random.below(room.length);
    const at = random.below(size[axis]);
    if (at > 0) pieces.push([origin, size.with(axis, at)]);
    pieces.push([origin.with(axis, origin[axis] + at), size.with(axis, size[axis] - at)]);
  }
  return pieces;
}

/** Boxes that fill their container, or nearly, so that few of many assignments are solutions. */
export function tightScene(model, random) {
  const room = [between(random, 3, 5), random.below(4) === 0 ? 11 : between(random, 3, 6)];
  if (random.below(5) === 0) room.splice(1, 1, 2, 2);
  const stretch = random.below(3) === 0 ? 1 : 0;
  const depth = stretch === 0 ? room[0] : model.intVar(room[0] - 1, room[0] + 1);
  const boxes = dissect(random, room, between(random, 3, 4)).map(([origin, size]) => {
    const shrunk = random.below(5) === 0 ? size.with(0, Math.max(1, size[0] - 1)) : size;
    const starts = origin.map((at, axis) => {
      const last = room[axis] + (axis === 0 ? stretch : 0) - shrunk[axis];
      return model.intVar(Math.max(0, at - random.below(3)), Math.min(last, at + random.below(3)));
    });
    return new Box(starts, shrunk);
  });
  const origin = room.map(() => 0);
  return { boxes, container: new Box(origin, room.with(0, depth)) };
}
