import * as cp from '@tutti-cp/concert';
import { Solver, generate } from '@tutti-cp/solver';
import { between } from '@tutti-cp/solver/testing';
import { describe, expect, it } from 'vitest';
import { leastInStrip } from '../../src/engine/crawl/strip.js';
import { pick, repeat } from '../random-models/generators.js';
import { forSeeds } from '../random-models/runs.js';

const WIDE = 1e9;

/** Each makes constraints that cannot hold together, and would take a billion steps to show it. */
const CYCLES = {
  'three terms': (m, [a, b]) => [a.plus(m.intVar(0, 5)).le(b), b.lt(a)],
  'scaled terms': (m, [a, b]) => [a.times(3).lt(b.times(2)), b.times(2).le(a.times(3))],
  'two crawling terms in a sum': (m, [a, b, c]) => [a.plus(b).lt(c.times(2)), c.le(a), c.le(b)],
  'opposite sums': (m, xs) => [cp.sum(xs).le(WIDE), cp.sum(xs).gt(WIDE)],
  'wide side terms': (m, [a, b, c, d]) => [
    a.plus(c).le(b),
    b.plus(d).le(a.plus(5)),
    c.plus(d).gt(5),
  ],
  congruences: (m, [a]) => [a.mod(4).eq(1), a.mod(6).eq(2)],
  'three congruences': (m, [a]) => [a.mod(4).eq(1), a.mod(35).eq(3), a.mod(6).eq(2)],
  'a range of remainders': (m, [a]) => [a.mod(8).in([1, 2]), a.mod(12).eq(3)],
  'odd and even': (m, [a, b, c]) => [a.eq(b.times(2)), a.eq(c.times(2).plus(1))],
  'a maximum': (m, [a, b, c]) => [a, b, c].map((each) => each.lt(cp.max([a, b, c]))),
  'a choice': (m, [a, b, c]) =>
    [a, b].map((each) => each.lt(c)).concat(cp.element([a, b], m.intVar(0, 1)).eq(c)),
  'a product': (m, [a]) => [a.times(m.intVar(1, 2)).lt(a)],
  'variable durations': (m) => {
    const tasks = repeat(300, () => cp.intervalVar(m, { start: [0, WIDE], duration: [1, 9] }));
    return tasks.map((task, i) => task.endsBeforeStart(tasks[(i + 1) % tasks.length]));
  },
};

describe.each(Object.entries(CYCLES))('a cycle through %s', (_, cycle) => {
  it('is refuted at the root', () => {
    const model = new cp.Model();
    model.add(cycle(model, model.intVars(4, 0, WIDE)));
    const { status, statistics } = new Solver(model).solve({ failureLimit: 1000 });
    expect(status).toBe('infeasible');
    expect(statistics.propagations).toBeLessThan(1e6);
  });

  it('is refuted in a branch', () => {
    const model = new cp.Model();
    const isOn = model.boolVar();
    model.add(isOn.implies(cp.and(cycle(model, model.intVars(4, 0, WIDE))))).maximize(isOn);
    const { status, objective, statistics } = new Solver(model).solve({ failureLimit: 1000 });
    expect([status, objective]).toEqual(['optimal', 0]);
    expect(statistics.propagations).toBeLessThan(1e6);
  });
});

it.each([
  ([a, b, c, d]) => [a.plus(b).eq(c.times(2)), a.minus(b).eq(d.times(2).plus(1))],
  ([a, b]) => [a.mod(2).eq(0), b.mod(2).eq(0), a.plus(b).mod(2).eq(1)],
])('a clash of parities among several wide variables needs no search (%#)', (build) => {
  const model = new cp.Model();
  model.add(build(model.intVars(4, 0, WIDE)));
  expect(new Solver(model).solve({ failureLimit: 1 }).status).toBe('infeasible');
});

describe('a crawl that ends', () => {
  it('meets many congruences at once', () => {
    const model = new cp.Model();
    const n = model.intVar(1, WIDE);
    const divisors = repeat(19, (i) => i + 2);
    model.add(divisors.map((each) => n.mod(each).eq(each - 1))).minimize(n);
    const { objective, statistics } = new Solver(model).solve();
    expect(objective).toBe(232_792_560 - 1);
    expect(statistics.propagations).toBeLessThan(1e6);
  });

  it('leaps to its end', () => {
    const model = new cp.Model();
    const [a, b] = model.intVars(2, 0, WIDE);
    model.add(a.times(1e6).ge(b.times(1e6 - 1).plus(5e8)), b.ge(a)).minimize(a);
    const { objective, statistics } = new Solver(model).solve();
    expect(objective).toBe(5e8);
    expect(statistics.propagations).toBeLessThan(1e5);
  });

  it('finds the first solution of an equation with large coprime coefficients', () => {
    const model = new cp.Model();
    const [a, b] = model.intVars(2, 0, WIDE);
    model.add(a.times(4_000_037).eq(b.times(4_000_039).plus(1))).minimize(a);
    const { solution, statistics } = new Solver(model).solve();
    expect(solution.toArray()).toEqual([2_000_019, 2_000_018]);
    expect(statistics.propagations).toBeLessThan(1e5);
  });

  it('finds the next integer point of a strip', () => {
    forSeeds(300, (random) => {
      const [a, b] = pick(random, [
        [1, 1],
        [1, 9],
        [7, 1],
        [89, 55],
        [64, 81],
        [101, 997],
      ]);
      const [low, from] = repeat(2, () => between(random, -500, 500));
      const high = low + random.below(4);
      let x = from;
      while (Math.ceil((a * x - high) / b) > Math.floor((a * x - low) / b)) x++;
      expect(leastInStrip(...[a, b, low, high, from].map(BigInt))).toBe(BigInt(x));
    });
  });
});

describe('random cycles', () => {
  it('keep the optimum that a scan of all values finds', () => {
    const size = 60_000;
    let feasible = 0;
    forSeeds(60, (random) => {
      const model = new cp.Model();
      const [x, y, z] = model.intVars(3, 0, size);
      const [gap, isOn] = [model.intVar(0, 3), model.boolVar()];
      // y and z are pushed up by x, and push it in turn, with a gain of about 1 a lap.
      const [p, q] = pick(random, [
        [1, 1],
        [2, 3],
        [6, 4],
        [5001, 5000],
        [9000, 9001],
      ]);
      const [s, t] = pick(random, [
        [p, q],
        [p, q],
        [p * 5000 + 1, q * 5000],
        [p * 5000, q * 5000 + 1],
      ]);
      const [c, d, e] = repeat(3, () => between(random, -4, 4));
      const joins = pick(random, [cp.min, cp.max]);
      model.add(y.times(q).ge(x.times(p).plus(c)), z.ge(y.plus(gap).plus(e)));
      model.add(isOn.implies(x.times(s).ge(joins([y, z]).times(t).plus(d))));
      model.maximize(isOn).thenMaximize(gap).thenMinimize(x);

      const leastX = (g) => {
        for (let at = 0; at <= size; at++) {
          const ys = Math.max(0, Math.ceil((at * p + c) / q));
          const zs = Math.max(0, ys + g + e);
          const joined = joins === cp.min ? Math.min(ys, zs) : Math.max(ys, zs);
          if (Math.max(ys, zs) <= size && at * s >= joined * t + d) return [[1, g, at]];
        }
        return [];
      };
      const [best = [0, 3, 0]] = [3, 2, 1, 0].flatMap(leastX);
      const goal = generate([isOn, gap], { chooseValue: 'max' });
      const result = new Solver(model).solve(pick(random, [{}, { goal }]));
      expect([result.status, result.solution.objectiveValues]).toEqual(['optimal', best]);
      feasible += best[0];
    });
    expect(feasible).toBeGreaterThan(10);
  });
});

describe('an objective that improves by 1 under a fixed search', () => {
  it.each([{}, { learning: false }])('leaps, with %j', (options) => {
    const model = new cp.Model();
    const [a, b, c] = model.intVars(3, 0, 1e8);
    model.add(a.plus(b).le(1e8), c.le(a)).maximize(a.plus(b)).thenMaximize(c);
    const result = new Solver(model).solve({
      ...options,
      goal: generate([c, a, b]),
      solutionLimit: 2000,
    });
    expect([result.status, result.solution.objectiveValues]).toEqual(['optimal', [1e8, 1e8]]);
  });
});
