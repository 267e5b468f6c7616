import * as cp from '@tutti-cp/concert';
import { geometry } from '@tutti-cp/constraints-geometry';
import { Random, extractConstraint, measures, searchMethods } from '@tutti-cp/solver';
import { runSteps } from '@tutti-cp/solver/orchestration';
import { checkMeasure, smallVariables } from '@tutti-cp/solver/testing';
import { describe, expect, test } from 'vitest';
import { Annealer } from '../src/annealing/annealer.js';
import { compile } from '../src/compilation/compile.js';
import { localSearch } from '../src/index.js';
import { Batch } from '../src/large/batch.js';
import { Pins } from '../src/large/fragment.js';
import { Team } from '../src/methods/team.js';
import { EVERYDAY } from './everyday.js';
import { range, solverOf } from './models.js';

function everyday(name, size, seed = 1) {
  const model = new cp.Model();
  EVERYDAY[name](model, new Random(seed), size);
  return model;
}

function anneal(model, work, { plugged = [], seed = 0, until = -Infinity } = {}) {
  const annealer = runSteps(Annealer.of(model, plugged, new Random(seed), false));
  for (let done = 0; done < work && annealer.bestCost > until;) done += annealer.run(5000);
  return annealer;
}

test.each(Object.keys(EVERYDAY))('annealing alone finds the optimum of %s', (name) => {
  const model = everyday(name, 6);
  const { objective, status } = solverOf(model, geometry).solve({ methods: [] });
  expect(status).toBe('optimal');
  const until = model.objectives[0].sense === 'minimize' ? objective : -objective;
  const solution = anneal(model, 1e6, { until }).solution();
  expect(solution.violations()).toEqual([]);
  expect(solution.objective).toBe(objective);
});

test.each([
  ['time windows', 0],
  ['time windows, by arcs', 0],
  ['time windows, by predecessors', 0],
  ['time windows, with names for all parts', 0],
  ['pickups and deliveries', 0],
  ['flexible shop', 12],
  ['flexible shop, with a start for each option', 12],
  ['project', 1],
  ['set-ups and due dates', 12],
  ['positions', 12],
  ['assignment', 12],
  ['sites', 12],
  ['medians', 12],
  ['sites, by Booleans', 12],
  ['roster', 33],
  ['bins', 12],
  ['half reifications', 12],
])('all that can be computed in %s is', (name, decisions) => {
  expect(runSteps(compile(everyday(name, 12), [], false)).decisions).toHaveLength(decisions);
});

test.each([true, false])(
  'a chain of inequalities is computed, if it ends in the cost or not',
  (isCost) => {
    const model = new cp.Model();
    const order = model.intVars(5, 0, 4);
    const ends = model.intVars(5, 0, 100);
    const times = order.map((job) => cp.element([3, 1, 4, 1, 5], job));
    model.add(ends.map((end, i) => end.ge(times[i].plus(ends[i - 1] ?? 0))));
    model.add(cp.allDifferent(order)).minimize(isCost ? ends[4] : order[0]);
    expect(runSteps(compile(model, [], false)).decisions).toHaveLength(5);
  },
);

test('decisions that must differ lose the value of one that is fixed', () => {
  const model = new cp.Model();
  const order = model.intVars(4, 0, 3);
  const { decisions } = runSteps(
    compile(model.add(cp.allDifferent(order), order[0].eq(2)), [], false),
  );
  expect(decisions.map(({ domain }) => [...domain])).toEqual(range(3).map(() => [0, 1, 3]));
});

test('many options that imply one flag compute it', () => {
  const model = everyday('sites, by Booleans', 20);
  expect(runSteps(compile(model, [], false)).decisions).toHaveLength(20);
  const { objective } = solverOf(model).solve();
  const solution = anneal(model, 3e6, { until: objective }).solution();
  expect([solution.objective, solution.violations()]).toEqual([objective, []]);
});

test('a part that is too large for one step leaves the model to the engine', () => {
  const model = new cp.Model();
  model.minimize(cp.min(model.intVars(20_001, 0, 9)));
  expect(runSteps(compile(model, [], false))).toBeUndefined();
});

test('a round starts from a guess, as far as that goes', () => {
  // Only one assignment is cheap, and no move leads towards it.
  const model = new cp.Model();
  const xs = model.intVars(12, 0, 9);
  const secret = xs.map((_, i) => (7 * i * i + 3) % 10);
  model.minimize(cp.or(xs.map((x, i) => x.ne(secret[i]))).times(5));
  const annealer = anneal(model, 0);
  annealer.adopt(new cp.Solution(model, Array(12).fill(secret[0])));
  annealer.guess = [NaN, ...secret.slice(1)];
  for (let done = 0; done < 20_000;) done += annealer.run(1000);
  expect(annealer.guess).toBeUndefined();
  expect(annealer.solution().toArray()).toEqual(secret);
});

test('a solution that comes while the network is being compiled is taken up', () => {
  const model = everyday('assignment', 12);
  const solver = solverOf(model);
  const best = solver.solve().solution;
  const { registry } = solver;
  const team = runSteps(
    Team.of({ model, registry, random: new Random(0), hint: [], recognise() {} }),
  );
  team.run(1);
  expect(team.annealer).toBeUndefined();
  team.learn(best);
  while (team.annealer === undefined) team.run(1000);
  expect([team.annealer.bestCost, team.searched]).toEqual([best.objective, 0]);
});

test('a seed repeats a run, however it is sliced', () => {
  const model = everyday('pickups and deliveries', 30);
  const costs = (slice) => {
    const annealer = runSteps(Annealer.of(model, [], new Random(3), false));
    let done = 0;
    while (done < 200_000) done += annealer.run(Math.min(slice, 200_000 - done));
    return [done, annealer.records, annealer.solution().toArray()];
  };
  expect(costs(1)).toEqual(costs(70_000));
});

test('later objectives count where the first is tied', () => {
  const model = new cp.Model();
  const xs = model.intVars(12, 0, 9);
  model.add(cp.sum(xs).ge(40));
  model.minimize(cp.max(xs));
  model.thenMaximize(xs[0].minus(xs[1]));
  expect(anneal(model, 300_000).solution().objectiveValues).toEqual([4, 4]);
});

describe('free search', () => {
  const large = () => everyday('pickups and deliveries', 70);

  test('has a solution of a large tour before it is extracted, and says who found it', () => {
    const solver = solverOf(large());
    const { solution, statistics } = solver.solve({ solutionLimit: 1 });
    expect(solution.violations()).toEqual([]);
    expect(statistics.decisions + statistics.propagations).toBe(0);
    expect(statistics.structures).toContain('nodes on a tour: 73');
    expect(statistics.methods).toMatchObject([{ name: 'local', solutions: 1 }]);
  });

  test('a hint that fixes the decisions is the first solution', () => {
    const model = large();
    const known = anneal(model, 500_000).solution();
    const hint = model.variables.slice(0, 73).map((next) => [next, known.value(next)]);
    expect(solverOf(model).solve({ hint, solutionLimit: 1 }).objective).toBe(known.objective);
  });

  test('a feasible hint is a solution at once, and the proof goes on from it', () => {
    const model = everyday('assignment', 8);
    const hint = solverOf(model).solve({ solutionLimit: 1 }).solution;
    const first = solverOf(model).solve({ hint, solutionLimit: 1 });
    expect(first).toMatchObject({ status: 'feasible', objective: hint.objective });
    expect(first.statistics.variables).toBe(0);
    const { objective } = solverOf(model).solve();
    expect(solverOf(model).solve({ hint })).toMatchObject({ status: 'optimal', objective });
  });

  test('takes from a method only what is feasible, keeps the assumptions, and is better', () => {
    const model = new cp.Model();
    const [x, y] = model.intVars(2, 0, 9);
    model.add(x.plus(y).ge(5)).minimize(x.times(2).plus(y));
    const taken = [];
    const offers = [
      [1, 1],
      [0, 5],
      [3, 4],
      [3, 5],
      [2, 3],
    ];
    const start =
      ({ offer }) =>
      () => {
        if (offers.length > 0) taken.push(offer(new cp.Solution(model, offers.shift())));
      };
    const extensions = [searchMethods.of({ name: 'offers', start })];
    const seen = [];
    const result = solverOf(model, { name: 'offers', apiVersion: 1, extensions }).solve({
      assumptions: [x.ge(1)],
      hint: [
        [x, 9],
        [y, 9],
      ],
      tuning: { shares: { offers: 1e9 } },
      onSolution: ({ objective }) => seen.push(objective),
    });
    expect(taken).toEqual([false, false, true, false, true]);
    expect(seen.slice(-3)).toEqual([10, 7, 6]);
    expect(result).toMatchObject({ status: 'optimal', objective: 6 });
  });
});

describe("a plugin's measure", () => {
  /** The terms add up to the total. */
  const budget = cp.defineConstraint({
    name: 'budget',
    parameters: { terms: cp.parameter.operands, total: cp.parameter.integer },
    holds: ({ terms, total }, value) => terms.reduce((sum, term) => sum + value(term), 0) === total,
  });
  const violations = ({ terms, total }) => [
    cp.sum(terms).minus(total),
    cp.sum(terms).negate().plus(total),
  ];
  const degree = ({ terms, total }, value) =>
    Math.abs(terms.reduce((sum, term) => sum + value(term), -total));
  function move({ terms }, { random, value, set }) {
    const [from, to] = random.shuffle([...terms]);
    set(from, value(from) - 1);
    set(to, value(to) + 1);
  }
  const build = (model, random) =>
    budget.create({ terms: smallVariables(model, random, 3), total: 1 });

  function spending() {
    const model = new cp.Model();
    const terms = model.intVars(40, 0, 50);
    return model
      .add(budget.create({ terms, total: 1990 }))
      .minimize(cp.scalarProduct(range(40), terms));
  }

  test.each([{ violations }, { degree }, { degree, move }])(
    '%o leads where the predicate alone does not',
    (parts) => {
      const model = spending();
      expect(anneal(model, 100_000).bestCost).toBe(Infinity);
      const plugged = [{ kind: budget, ...parts }];
      expect(anneal(model, 2e6, { plugged, until: 38_610 }).bestCost).toBe(38_610);
    },
  );

  test('a predicate sees only values of the domains', () => {
    const seen = new Set();
    const holds = ({ term }, value) => seen.add(value(term)).size > 0;
    const watched = cp.defineConstraint({
      name: 'watched',
      parameters: { term: cp.parameter.operand },
      holds,
    });
    const model = new cp.Model();
    const [[x, y], total] = [model.intVars(2, 0, 2), model.intVar(1, 3)];
    anneal(
      model.add(total.eq(x.plus(y)), watched.create({ term: total })).minimize(x.minus(y)),
      20_000,
    );
    expect([...seen].sort()).toEqual([1, 2, 3]);
  });

  test('is found at its extension point', () => {
    const extensions = [measures.of({ kind: budget, violations }), extractConstraint(budget, {})];
    const solver = solverOf(spending(), { name: 'budget', apiVersion: 1, extensions });
    const { solution, statistics } = localSearch(solver, { solutionLimit: 1 });
    expect(solution.violations()).toEqual([]);
    expect(statistics.decisions).toBe(0);
  });

  test('is checked by the test kit', () => {
    const counts = checkMeasure({ kind: budget, violations, degree, move }, build);
    expect(Math.min(counts.solutions, counts.violations, counts.moves)).toBeGreaterThan(20);
    const faulty = {
      violations: (args) => violations(args).slice(1),
      degree: () => 0,
      move: ({ terms }, { value, set }) => set(terms[0], value(terms[0]) + 1),
    };
    for (const [name, part] of Object.entries(faulty))
      expect(() => checkMeasure({ kind: budget, [name]: part }, build)).toThrow(`"${name}"`);
  });
});

test('a batch pins once what all its fragments hold', () => {
  const pinsOf = (...variables) => {
    const pins = new Pins();
    for (const variable of variables) pins.add(variable, 0, variable === 4 ? variables.length : 0);
    return pins;
  };
  const { common, own } = new Batch([pinsOf(1, 2, 3, 4), pinsOf(4, 3, 1), pinsOf(5, 1, 3, 4)]);
  expect(common.variables).toEqual([1, 3]);
  expect(own.map(({ variables }) => variables)).toEqual([[2, 4], [4], [5, 4]]);
});
