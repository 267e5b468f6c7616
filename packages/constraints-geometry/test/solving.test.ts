import {
  Box,
  MAX_VALUE,
  Model,
  disjointBoxes,
  modelFromJson,
  modelToJson,
} from '@tutti-cp/concert';
import { Random, Solver, generate } from '@tutti-cp/solver';
import { describe, expect, test } from 'vitest';
import { geometry, pack } from '../src/index.js';
import { fill } from './checking.js';
import { dissect, randomScene, range } from './random-boxes.js';

const solverOf = (model) => new Solver(model, { plugins: [geometry] });
const count = (solver, options = {}) => [...solver.solutions(options)].length;

/** A shelf of three places, and unit boxes that may lie on it. */
function shelf() {
  const model = new Model();
  const container = new Box([0], [3]);
  const boxes = range(3).map(() => new Box([model.intVar(0, 2)], [1]));
  return { model, container, inside: boxes.map((box) => container.contains(box)), boxes };
}

describe('getNotOverlapConstraint covers the boxes that the model relates to the container', () => {
  test('whatever the order of the calls, and after saving', () => {
    const { model, container, inside } = shelf();
    model.add(inside[0], container.getNotOverlapConstraint(), inside[1]);
    expect(count(solverOf(model))).toBe(3 * 2 * 3);
    const copy = modelFromJson(JSON.parse(JSON.stringify(modelToJson(model))));
    expect(count(solverOf(copy))).toBe(3 * 2 * 3);
  });

  test('as they come and go between solves', () => {
    const { model, container, inside } = shelf();
    const solver = solverOf(model.add(container.getNotOverlapConstraint()));
    const counts = [count(solver)];
    for (const each of inside) counts.push(count((model.add(each), solver)));
    counts.push(count((model.remove(inside[0]), solver)));
    counts.push(count((model.maximize(inside[0]), solver)));
    counts.push(count((model.clearObjectives(), solver)));
    expect(counts).toEqual([27, 27, 18, 6, 18, 6, 18]);
  });

  test('under a negation, where a new box allows more', () => {
    const { model, container, inside } = shelf();
    const solver = solverOf(model.add(container.getNotOverlapConstraint().not(), inside[0]));
    expect(solver.solve().status).toBe('infeasible');
    model.add(inside[1]);
    expect(count(solver)).toBe(9);
  });

  test('as an assumption', () => {
    const { model, container, inside } = shelf();
    const solver = solverOf(model.add(inside[0], inside[1]));
    const assumptions = [container.getNotOverlapConstraint()];
    expect([count(solver, { assumptions }), count(solver)]).toEqual([18, 27]);
    model.add(inside[2]);
    expect(count(solver, { assumptions })).toBe(6);
  });

  test('in a model without variables', () => {
    const container = new Box([0], [3]);
    const model = new Model().add(container.getNotOverlapConstraint());
    const solver = solverOf(model.add(container.contains(new Box([0], [2]))));
    expect(solver.solve().status).toBe('feasible');
    model.add(container.contains(new Box([1], [2])));
    expect(solver.solve().status).toBe('infeasible');
  });
});

test('a box chooses among containers', () => {
  const model = new Model();
  const containers = [new Box([0], [2]), new Box([10], [1])];
  const choices = model.intVars(3, -1, 5);
  for (const choice of choices)
    model.add(new Box([model.intVar(0, 20)], [1]).liesInOneOf(containers, choice));
  model.add(containers.map((container) => container.getNotOverlapConstraint()));
  const found = [...solverOf(model).solutions()].map((solution) =>
    solution.values(choices).join(''),
  );
  expect(found.sort()).toEqual(['001', '001', '010', '010', '100', '100']);
});

test('a box turns to fit', () => {
  const model = new Model();
  const box = Box.rotatable(model.intVars(3, 0, 0), [1, 2, 3]);
  model.add(new Box([0, 0, 0], [3, 1, 2]).contains(box));
  const sizes = range(3).map((axis) => box.getSize(axis));
  expect([...solverOf(model).solutions()].map((each) => each.values(sizes))).toEqual([[3, 1, 2]]);
});

test.each(['basic', 'medium', 'extended'])(
  'vast and unbounded coordinates at level %s',
  (level) => {
    const model = new Model();
    const side = MAX_VALUE - 1;
    const container = new Box([-5, -5, -5], [side, side, side]);
    const boxes = range(3).map(() => new Box(model.intVars(3), [side, side / 5, side - 7]));
    const loose = disjointBoxes(range(3).map(() => new Box(model.intVars(2), [side, 9])));
    const tight = container.getNotOverlapConstraint();
    model.add(
      boxes.map((box) => container.contains(box)),
      tight,
      loose,
    );
    const solver = solverOf(model).setFilterLevel(tight, level).setFilterLevel(loose, level);
    expect(solver.solve().status).toBe('feasible');
  },
);

describe.each(['corner', 'axis'])('pack by %s', (strategy) => {
  test('loses no solution', () => {
    for (let seed = 0; seed < 40; seed++) {
      const model = new Model();
      const random = new Random(seed);
      model.add(fill(model, random, randomScene(model, random)));
      expect(count(solverOf(model), { goal: pack({ strategy }) })).toBe(count(solverOf(model)));
    }
  });

  test.each([[[20, 16]], [[6, 5, 4]]])('puts the pieces of %j together again', (room) => {
    const model = new Model();
    const container = new Box(
      room.map(() => 0),
      room,
    );
    for (const [, size] of dissect(new Random(3), room, 10)) {
      model.add(container.contains(new Box(model.intVars(room.length, 0, 20), size)));
    }
    const notOverlap = container.getNotOverlapConstraint();
    const solver = solverOf(model.add(notOverlap)).setFilterLevel(notOverlap, 'medium');
    expect(solver.solve({ goal: pack({ strategy }), failureLimit: 5000 }).status).toBe('feasible');
  });
});

test('pack refuses an unknown strategy', () => {
  expect(() => pack({ strategy: 'best' })).toThrow(
    'pack: the strategy is one of corner, axis, not best',
  );
});

test('free search packs even when its goal labels one axis first', () => {
  const model = new Model();
  const random = new Random(1);
  const [xs, ys] = [model.intVars(120, 0, 80), model.intVars(120, 0, 80)];
  const side = () => 1 + random.below(10);
  model.add(disjointBoxes(xs.map((x, i) => new Box([x, ys[i]], [side(), side()]))));
  const options = { goal: generate([...xs, ...ys]), freeSearch: true, failureLimit: 400 };
  expect(solverOf(model).solve(options).status).toBe('feasible');
  expect(solverOf(model).solve({ ...options, tuning: { shares: { packing: 0 } } }).status).toBe(
    'unknown',
  );
});

test('many boxes in a roomy container need no backtracking', () => {
  const model = new Model();
  const random = new Random(1);
  const container = new Box([0, 0], [110, 110]);
  for (let i = 0; i < 200; i++) {
    const sizes = [1 + random.below(10), 1 + random.below(10)];
    model.add(container.contains(new Box(model.intVars(2, 0, 110), sizes)));
  }
  const { status, statistics } = solverOf(model.add(container.getNotOverlapConstraint())).solve();
  expect([status, statistics.failures]).toEqual(['feasible', 0]);
});

test.each(['medium', 'extended'])(
  'boxes of variable size may end beyond the range of a variable, at level %s',
  (level) => {
    const countUpTo = (last) => {
      const model = new Model();
      const boxes = range(3).map(
        () => new Box([model.intVar(last - 2, last), model.intVar(0, 1)], [model.intVar(1, 3), 1]),
      );
      const apart = disjointBoxes(boxes);
      return count(solverOf(model.add(apart)).setFilterLevel(apart, level));
    };
    expect(countUpTo(MAX_VALUE)).toBe(countUpTo(2));
  },
);
