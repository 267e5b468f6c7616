import * as cp from '@tutti-cp/concert';
import { OverflowError, Random, Solver, generate, strengtheners } from '@tutti-cp/solver';
import { between, checkConstraint } from '@tutti-cp/solver/testing';
import { describe, expect, it } from 'vitest';
import { LEVELS, generators, pick, repeat } from '../random-models/generators.js';
import { forSeeds } from '../random-models/runs.js';

const { MAX_VALUE, MIN_VALUE } = cp;
const EDGES = [0, 0, 0, 46340, 2 ** 16, 2 ** 30, MAX_VALUE - 2];
const CONSTANTS = [...EDGES, 2 ** 22, 2 ** 31, 2 ** 32, 2 ** 33, 2 ** 52, 2 ** 53 - 3];

const near = (random, points) =>
  pick(random, [1, -1]) * pick(random, points) + between(random, -2, 2);

describe('values near the limits', () => {
  it('are refused or exact', () => {
    let solutions = 0;
    forSeeds(80, (random, seed) => {
      const build = (model, random) => {
        const variables = repeat(3, (i) => {
          const points = repeat(between(random, 1, 2), () => pick(random, EDGES));
          return model.intVar(
            repeat(4, () => near(random, points)),
            `x${i}`,
          );
        });
        const number = () => near(random, random.below(3) === 0 ? CONSTANTS : [0]);
        return generators(random, variables, number).constraint(between(random, 1, 2));
      };
      try {
        const filterLevel = pick(random, LEVELS);
        solutions += checkConstraint(build, { seed, instances: 1, filterLevel }).solutions;
      } catch (error) {
        if (!(error.cause instanceof OverflowError)) throw error;
      }
    });
    expect(solutions).toBeGreaterThan(100);
  });

  it('reach both ends of the range', () => {
    const model = new cp.Model();
    const [x, y] = model.intVars(2);
    model
      .add(cp.allDifferent([x, y]))
      .maximize(x)
      .thenMinimize(y);
    expect(new Solver(model).solve().solution.toArray()).toEqual([MAX_VALUE, MIN_VALUE]);
    model.add(x.minus(y).gt(2 * MAX_VALUE));
    expect(new Solver(model).solve().status).toBe('infeasible');
  });

  it('stay tied to their copies when a constraint is tried again', () => {
    const model = new cp.Model();
    const x = model.intVar(2 ** 30 - 3, 2 ** 30);
    const y = model.intVar(2, 3);
    const small = x.minus(2 ** 30 - 1).times(2 ** 22);
    model.add(small.times(y).eq(-3 * 2 ** 22), x.lt(2 ** 30 - 1));
    const solutions = Array.from(new Solver(model).solutions(), (each) => each.toArray());
    expect(solutions).toEqual([[2 ** 30 - 2, 3]]);
  });

  it('name the constraint that is refused', () => {
    const model = new cp.Model();
    const [x, y] = model.intVars(2, 2 ** 27, 2 ** 30);
    model.add(x.times(y).gt(x).setName('area'));
    expect(() => new Solver(model).solve()).toThrow(/"area" is refused/);
  });
});

describe('unbounded variables', () => {
  it('give the solutions that they would with their bounds declared', () => {
    forSeeds(40, (_, seed) => {
      const solutionsOf = (isBounded) => {
        const random = new Random(seed);
        const model = new cp.Model();
        const variables = isBounded ? model.intVars(3, -2, 2) : model.intVars(3);
        model.add(generators(random, variables).constraint(2));
        model.add(variables.map((x) => x.abs().le(2)));
        return Array.from(new Solver(model).solutions(), (each) => String(each.toArray())).sort();
      };
      expect(solutionsOf(false)).toEqual(solutionsOf(true));
    });
  });

  it('are bounded by a product, before their signs are known', () => {
    const model = new cp.Model();
    const [x, y, z] = model.intVars(3);
    model.add(x.times(y).eq(6), z.times(model.intVar(1, 2)).eq(model.intVar(-1, 1)));
    const goal = generate([x, z]);
    expect([...new Solver(model).solutions({ goal, failureLimit: 100 })]).toHaveLength(8 * 4);
  });

  it('do not creep round a cycle of differences', () => {
    const model = new cp.Model();
    const [x, y, z] = model.intVars(3);
    model.add(x.lt(y), y.lt(z), z.lt(x).or(z.le(x.plus(1))));
    expect(new Solver(model).solve().status).toBe('infeasible');
  });
});

describe('few values that lie far apart', () => {
  it.each([
    [[1, 5e4, 1e5], 3],
    [[-3, -2, -1], 0],
  ])('cost few variables as the result of a look-up in %j', (items, expected) => {
    const model = new cp.Model();
    const x = model.intVar(0, 1e5);
    model.add(cp.element(items, model.intVar(0, 2)).eq(x.plus(1)));
    const solver = new Solver(model);
    expect([...solver.solutions()]).toHaveLength(expected);
    expect(solver.solve().statistics.variables).toBeLessThan(20);
  });

  it('are all that a value variable has', () => {
    const model = new cp.Model();
    const x = model.intVar(0, 2);
    let values;
    const look = (extraction) => {
      extraction.variable(x.times(1e9));
      values = extraction.store.values(extraction.valueVariable(x.times(1e9)));
    };
    const plugins = [{ name: 'look', apiVersion: 1, extensions: [strengtheners.of(look)] }];
    expect([...new Solver(model, { plugins }).solutions()]).toHaveLength(3);
    expect(values).toEqual([0, 1e9, 2e9]);
  });
});
