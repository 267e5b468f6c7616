import { describe, expect, test } from 'vitest';
import {
  Box,
  Model,
  Solution,
  disjointBoxes,
  element,
  evaluateAt,
  kinds,
  modelFromJson,
  modelToJson,
} from '../src/index.js';

const holds = (constraint) => new Solution(new Model(), []).value(constraint) === 1;
const room = new Box([0, 0], [10, 10]);
const at = (x, y, width = 2, height = 2) => new Box([x, y], [width, height]);

test('a box gives back what it was made of', () => {
  const [x, y] = new Model().intVars(2, 0, 9);
  const box = new Box([x, y], [8, 4]).setName('crate').setObject(7);
  expect([box.getDimensions(), box.getSize(0), box.getSize(1)]).toEqual([2, 8, 4]);
  expect(box.getOrigin(1)).toBe(y);
  expect([box.getName(), box.getObject(), box.getOrientation()]).toEqual(['crate', 7, undefined]);
  expect(box.getNotOverlapConstraint()).toBe(box.getNotOverlapConstraint());
});

describe('meaning', () => {
  test('contains', () => {
    const boxes = [at(0, 0), at(8, 8), at(10, 10, 0, 0), at(9, 8), at(-1, 0)];
    expect(boxes.map((box) => holds(room.contains(box)))).toEqual([true, true, true, false, false]);
  });

  test('a box with a negative or undefined size is nowhere', () => {
    const model = new Model();
    const size = model.intVar(-1, 1);
    const inside = [size, element([1], size)].map((each) => room.contains(at(1, 1, each)));
    const values = [-1, 0, 1].map((value) => new Solution(model, [value]).values(inside));
    expect(values).toEqual([
      [0, 0],
      [1, 1],
      [1, 0],
    ]);
  });

  test.each([
    ['touching', at(2, 0), [false, true, true]],
    ['overlapping', at(1, 5), [true, false, false]],
    ['flat and within', at(1, 0, 0), [true, false, false]],
    ['flat and on the edge', at(0, 0, 0), [false, true, false]],
    ['outside the container', at(1, 9), [true, true, true]],
  ])('in one dimension: %s', (_, other, expected) => {
    const names = ['overlapInDimension', 'notOverlapInDimension', 'precedenceInDimension'];
    expect(names.map((name) => holds(room[name](at(0, 0), other, 0)))).toEqual(expected);
  });

  test('disjointBoxes', () => {
    expect(holds(disjointBoxes([at(0, 0), at(2, 1), at(1, 3)]))).toBe(true);
    expect(holds(disjointBoxes([at(0, 0, 9), at(2, 5), at(4, 1)]))).toBe(false);
    expect(holds(disjointBoxes([at(0, 0), at(1, 0, 0)]))).toBe(false);
    expect(holds(disjointBoxes([at(0, 0), at(1, 0, 0)], { strict: false }))).toBe(true);
    expect(holds(disjointBoxes([]))).toBe(true);
  });

  test('the solution check follows the model as it changes, and a saved copy', () => {
    const model = new Model();
    const notOverlap = room.getNotOverlapConstraint();
    const [first, second] = [at(0, 0), at(model.intVar(0, 9), 0, 3)];
    const maybe = room.contains(second).or(model.boolVar());
    const broken = (of, x) => new Solution(of, [x, 1]).violations().map(({ kind }) => kind.name);
    model.add(notOverlap, room.contains(first), room.contains(first));
    expect(broken(model, 1)).toEqual([]);
    model.add(maybe);
    expect([1, 2, 9].map((x) => broken(model, x))).toEqual([['boxNotOverlap'], [], []]);
    expect(broken(modelFromJson(modelToJson(model)), 1)).toEqual(['boxNotOverlap']);
    model.remove(maybe);
    expect(broken(model, 1)).toEqual([]);
  });
});

test('a new occurrence counts as a removal only once someone has asked', () => {
  const model = new Model().add(room.contains(at(0, 0)));
  expect([model.removals, model.occurrences(kinds.boxContains).length]).toEqual([0, 1]);
  expect(model.add(model.boolVar()).removals).toBe(0);
  expect(model.add(room.contains(at(1, 1)).not()).removals).toBe(1);
  expect(model.occurrences(kinds.boxContains)).toHaveLength(2);
});

test.each([
  [[1, 2, 3], undefined, ['123', '132', '213', '231', '312', '321']],
  [
    [1, 2, 3],
    [0, 1],
    ['123', '213'],
  ],
  [[2, 2, 3], undefined, ['223', '232', '322']],
  [[2, 2], undefined, ['22']],
])('the orientations of %j turning in %j', (sizes, dimensions, expected) => {
  const model = new Model();
  const x = model.intVar(0, 0);
  const box = Box.rotatable(
    sizes.map(() => x),
    sizes,
    dimensions,
  );
  const turned = sizes.map((_, axis) => box.getSize(axis));
  const shapes = [...box.getOrientation().domain].map((orientation) =>
    new Solution(model, [0, orientation]).values(turned).join(''),
  );
  expect(shapes[0]).toBe(sizes.join(''));
  expect(shapes.sort()).toEqual(expected);
});

test('end removes what mentions the box, and later use throws', () => {
  const model = new Model();
  const box = at(model.intVar(0, 9), 0).setName('crate');
  const other = room.contains(at(0, 0));
  model.add(room.contains(box).not(), other);
  box.end();
  expect([...model.constraints]).toEqual([other]);
  expect(() => box.getSize(0)).toThrow('getSize: "crate" has been ended');
  expect(() => room.contains(box)).toThrow('contains: "crate" has been ended');
});

test.each([
  [() => new Box([0, 0], [1]), 'got 1 sizes for 2 origins'],
  [() => new Box([], []), 'at least one dimension'],
  [() => new Box([0], [-1]), 'sizes[0] is negative'],
  [() => new Box([0.5], [1]), 'origins[0] must be an expression or integer'],
  [
    () => new Box([room.getNotOverlapConstraint()], [1]),
    'may not depend on getNotOverlapConstraint',
  ],
  [() => room.getOrigin(2), 'getOrigin: the dimension must be from 0 to 1, but is 2'],
  [() => room.getSize(), 'getSize: the dimension must be from 0 to 1, but is undefined'],
  [() => room.contains(new Box([0], [1])), 'differ in their number of dimensions: 2 and 1'],
  [() => room.contains(5), 'box must be a Box, but is 5'],
  [() => room.precedenceInDimension(room, room, -1), 'precedenceInDimension: the dimension'],
  [() => room.liesInOneOf([3]), 'an array of boxes'],
  [() => room.liesInOneOf([room], 0), 'expected an expression, but got 0'],
  [() => disjointBoxes([room, null]), 'boxes[1] must be a Box'],
  [() => Box.rotatable([0, 0], [1, 2]), 'an origin must have a variable'],
  [() => Box.rotatable(new Model().intVars(2), [1, 2], [0, 2]), 'rotatable: the dimension'],
  [() => Box.rotatable(new Model().intVars(7), Array(7).fill(1)), 'at most 6 dimensions'],
  [() => evaluateAt([])(room.getNotOverlapConstraint()), 'only as part of a model'],
])('bad call %#', (call, message) => {
  expect(call).toThrow(message);
});
