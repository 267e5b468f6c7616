/** Many boxes: their lighter encodings, and that their work comes in small steps. */
import { Box, Model, disjointBoxes, scalarProduct } from '@tutti-cp/concert';
import { Goal, Solver, generate } from '@tutti-cp/solver';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { geometry } from '../src/index.js';
import { Sweep } from '../src/separation/sweep.js';
import { range } from './random-boxes.js';

const solverOf = (model) => new Solver(model, { plugins: [geometry] });
const boxesOf = (model, count, side = count) =>
  range(count).map((i) => new Box(model.intVars(2, 0, side), [1 + (i % 5), 1 + (i % 3)]));

const constraints = {
  disjointBoxes: (_model, boxes) => disjointBoxes(boxes),
  container(model, boxes) {
    const container = new Box([0, 0], [boxes.length, boxes.length]);
    model.add(boxes.map((box) => container.contains(box)));
    return container.getNotOverlapConstraint();
  },
};

let storePrototype;
solverOf(new Model()).solve({
  goal: ({ store }) => void (storePrototype = Object.getPrototypeOf(store)),
});

afterEach(() => vi.restoreAllMocks());

describe.each(Object.keys(constraints))('%s', (name) => {
  test('is extracted in steps', () => {
    const model = new Model();
    model.add(constraints[name](model, boxesOf(model, 6000)));
    const search = solverOf(model).start();
    const spies = ['constant', 'onMin'].map((method) => vi.spyOn(storePrototype, method));
    let longest = 0;
    while (search.statistics.decisions === 0) {
      search.advance(0);
      for (const spy of spies) {
        longest = Math.max(longest, spy.mock.calls.length);
        spy.mockClear();
      }
    }
    expect(longest).toBeGreaterThan(0);
    expect(longest).toBeLessThan(6000);
  });

  test('pauses after each sweep of a run', () => {
    const model = new Model();
    model.add(constraints[name](model, boxesOf(model, 200)));
    const search = solverOf(model).start({ goal: generate(model.variables) });
    const sweeps = vi.spyOn(Sweep.prototype, 'find');
    let total = 0;
    while (search.statistics.decisions < 6) {
      search.advance(0);
      expect(sweeps.mock.calls.length).toBeLessThanOrEqual(1);
      total += sweeps.mock.calls.length;
      sweeps.mockClear();
    }
    expect(total).toBeGreaterThan(800);
  });

  test('is negated in linear space', () => {
    const model = new Model();
    model.add(constraints[name](model, boxesOf(model, 500)).not());
    const { status, statistics } = solverOf(model).solve();
    expect(status).toBe('feasible');
    expect(statistics.variables).toBeLessThan(3000);
  });
});

test('the volume of very many boxes must still fit', () => {
  const model = new Model();
  model.add(disjointBoxes(boxesOf(model, 6000, 150)));
  expect(solverOf(model).solve().status).toBe('infeasible');
});

test('a long sweep among many boxes finds just the free places', () => {
  const model = new Model();
  const isFree = (x, y) => (7 * x + 3 * y) % 97 === 50 && x > 20 && y > 20;
  const cells = range(1600).map((i) => [i % 40, Math.floor(i / 40)]);
  const walls = cells.filter(([x, y]) => !isFree(x, y)).map((at) => new Box(at, [1, 1]));
  model.add(disjointBoxes([new Box(model.intVars(2, 0, 39), [1, 1]), ...walls]));
  const solver = solverOf(model).setDefaultFilterLevel('disjointBoxes', 'basic');
  const found = [...solver.solutions()].map((each) => each.toArray());
  expect(found.length).toBeGreaterThan(1);
  expect(found.sort()).toEqual(cells.filter(([x, y]) => isFree(x, y)).sort());
});

describe('under a search order, the sweep', () => {
  const order = 'limitedDiscrepancy';
  const build = (width, height, sizes) => {
    const model = new Model();
    const at = sizes.map(([w, h]) => [model.intVar(0, width - w), model.intVar(0, height - h)]);
    const z = model.intVar(0, 1);
    const bystanders = range(101 - sizes.length).map((i) => new Box([20 + i, 0], [1, 1]));
    model.add(disjointBoxes([...sizes.map((size, i) => new Box(at[i], size)), ...bystanders]));
    const solver = solverOf(model).setDefaultFilterLevel('disjointBoxes', 'basic');
    const xs = at.flat();
    const goalOf = (count) => Goal.and(generate(xs.slice(0, count)), Goal.or(z.eq(0), z.ne(0)));
    return { model, xs, z, solver, goalOf };
  };

  test('loses no solution', () => {
    // prettier-ignore
    const { solver, goalOf } = build(3, 5, [[2, 2], [3, 2], [1, 3]]);
    expect(solver.count({ order, goal: goalOf(4) }).statistics.solutions).toBe(16);
  });

  test('proves no false optimum, then or later', () => {
    // prettier-ignore
    const { model, xs, z, solver, goalOf } = build(4, 5, [[3, 3], [1, 3], [3, 2]]);
    model.minimize(scalarProduct([2, -1, -3, 3, -1, 2, -1], [...xs, z]));
    const proven = { status: 'optimal', objective: -12 };
    expect(solver.solve({ order, goal: goalOf(5) })).toMatchObject(proven);
    expect(solver.solve()).toMatchObject(proven);
  });

  test('repeats itself with no goal', () => {
    // prettier-ignore
    const { model, z, solver } = build(5, 4, [[3, 1], [3, 3], [1, 2]]);
    model.add(z.eq(0));
    const { solutions } = solver.count({ order: 'depthBoundedDiscrepancy' }).statistics;
    expect(solutions).toBe(solver.count().statistics.solutions);
  });
});
