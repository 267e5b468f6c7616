import { Model, defineConstraint, sum } from '@tutti-cp/concert';
import { Solver, extractConstraint, generate, searchMethods } from '@tutti-cp/solver';
import { describe, expect, test } from 'vitest';
import { luby } from '../../src/search/strategies/luby.js';
import { bruteForce, keys, least, pigeons, queens, seeds, smallModel } from './models.js';

describe('limits', () => {
  test('failures, solutions and time each stop a search, with no proof claimed', () => {
    const hard = new Solver(pigeons(12).model);
    expect(hard.solve({ failureLimit: 50 })).toMatchObject({
      status: 'unknown',
      stoppedBy: 'failures',
      statistics: { failures: 50 },
    });
    expect(hard.solve({ timeLimitSeconds: 0.02 })).toMatchObject({
      status: 'unknown',
      stoppedBy: 'time',
    });
    expect([...new Solver(queens(8).model).solutions({ solutionLimit: 5 })]).toHaveLength(5);
  });

  test('time stops extraction, and the next solve starts over', () => {
    const solver = new Solver(queens(8).model);
    expect(solver.solve({ timeLimitSeconds: 0 })).toMatchObject({
      stoppedBy: 'time',
      statistics: { decisions: 0 },
    });
    expect([...solver.solutions()]).toHaveLength(92);
  });

  test('time stops a propagation that creeps across a wide domain', () => {
    const model = new Model();
    const [x, y] = model.intVars(2, 0, 2e9);
    model.add(x.lt(y), y.lt(x.pow(model.intVar(0, 1))));
    expect(new Solver(model).solve({ timeLimitSeconds: 0.05 }).stoppedBy).toBe('time');
  });

  test('a crawl that cannot be resolved is given up in a branch, with its cause', () => {
    const model = new Model();
    const [x, y] = model.intVars(2, 0, 2e9);
    const isOn = model.boolVar();
    const below = defineConstraint({
      name: 'below',
      parameters: {},
      holds: () => true,
    });
    const post = (extraction) => {
      const [from, to] = [x, y].map((each) => extraction.variable(each));
      const propagate = (store) => store.setMin(to, store.min(from));
      extraction.store.post({ scope: [from, to], post: (store) => store.onMin(from), propagate });
    };
    model.add(below.create({}), isOn.implies(y.lt(x)));
    const plugins = [
      { name: 'p', apiVersion: 1, extensions: [extractConstraint(below, { post })] },
    ];
    const result = new Solver(model, { plugins }).solve({ assumptions: [isOn] });
    expect(result).toMatchObject({ status: 'unknown', stoppedBy: 'memory' });
    expect(result.reason).toContain('bounds crept');
  });

  test('a signal stops solveAsync, which lets timers run', async () => {
    const controller = new AbortController();
    setTimeout(() => controller.abort(), 30);
    const result = await new Solver(pigeons(14).model).solveAsync({ signal: controller.signal });
    expect(result).toMatchObject({ status: 'unknown', stoppedBy: 'abort' });
  });

  test('solveAsync reports progress between solutions', async () => {
    const { model, x } = pigeons(14);
    const controller = new AbortController();
    const bounds = [];
    const onProgress = ({ bound }) =>
      bound !== undefined && bounds.push(bound) && controller.abort();
    await new Solver(model.maximize(x[0])).solveAsync({ signal: controller.signal, onProgress });
    expect(bounds).toHaveLength(1);
    expect(bounds[0]).toBeLessThanOrEqual(14);
  });

  test.each([
    [{ timeLimitSeconds: NaN }, /timeLimitSeconds/],
    [{ failureLimit: -1 }, /failureLimit/],
    [{ seed: 0.5 }, /seed/],
    [{ assumptions: [1] }, /assumptions\[0\]/],
    [{ hint: [[1, 1]] }, /hint\[0\]/],
    [{ methods: ['magic'] }, /"magic"/],
    [{ order: 'upwards' }, /"upwards"/],
    [{ goal: 7 }, /expected a goal/],
  ])('%o is refused by name', (options, message) => {
    expect(() => new Solver(queens(4).model).solve(options)).toThrow(message);
  });
});

describe('repeatability', () => {
  const run = async (seed, method) => {
    const { model, rows } = queens(9);
    model.minimize(sum(rows.map((row, i) => row.times(i * i))));
    const goal = generate(rows, { chooseVariable: 'random', chooseValue: 'random' });
    const found = [];
    const onSolution = (solution) => found.push(solution.toArray());
    const { statistics } = await new Solver(model)[method]({
      seed,
      goal,
      freeSearch: true,
      onSolution,
    });
    return [found, statistics.decisions, statistics.failures];
  };

  test('a seed gives one run, in slices or not, and another seed another', async () => {
    expect(await run(1, 'solveAsync')).toEqual(await run(1, 'solve'));
    expect(await run(2, 'solve')).not.toEqual(await run(1, 'solve'));
  });

  test('restarts follow the Luby sequence', () => {
    expect(seeds(15).map(luby)).toEqual([1, 1, 2, 1, 1, 2, 4, 1, 1, 2, 1, 1, 2, 4, 8]);
  });
});

describe('solving again', () => {
  test('what was learnt is kept when constraints are added, and dropped when one is removed', () => {
    const { model, x } = pigeons(7);
    const way = model.boolVar();
    const last = [...model.constraints].at(-1);
    model.remove(last).add(last.or(way));
    const solver = new Solver(model);
    const first = solver.solve({ assumptions: [way.not()] });
    expect(first.status).toBe('infeasible');
    const extra = x[0].ge(2);
    model.add(extra);
    expect(first.statistics.failures).toBeGreaterThan(100);
    expect(solver.solve({ assumptions: [way.not()] }).statistics.failures).toBe(0);
    model.remove(extra);
    expect(solver.solve({ assumptions: [way.not()] }).statistics.failures).toBeGreaterThan(100);
    expect(solver.solve().status).toBe('feasible');
  });

  test('a proven bound is kept, but no bound that excluded solutions', () => {
    const { model, rows } = queens(8);
    model.minimize(sum(rows.map((row, i) => row.times(i * i))));
    const solver = new Solver(model);
    const first = solver.solve();
    const again = solver.solve();
    expect(again).toMatchObject({
      status: 'optimal',
      objective: first.objective,
      bound: first.objective,
    });
    expect(again.statistics.failures).toBeLessThan(first.statistics.failures / 4);
    expect([...solver.solutions()]).toHaveLength(92);
  });

  test('infeasibility found in extraction needs no search', () => {
    const model = new Model();
    const [x, y] = model.intVars(2);
    model.add(x.lt(y), y.lt(x));
    expect(new Solver(model).solve()).toMatchObject({
      status: 'infeasible',
      statistics: { decisions: 0 },
    });
  });

  test('a search that was left behind, or whose model has changed, says so', () => {
    const { model, rows } = queens(6);
    const solver = new Solver(model);
    const first = solver.solutions();
    first.next();
    const second = solver.solutions();
    second.next();
    expect(() => first.next()).toThrow(/later one/);
    model.add(rows[0].ne(1));
    expect(() => second.next()).toThrow(/model changed/);
    expect([...solver.solutions()]).toHaveLength(3);
  });
});

describe('hints', () => {
  test('a complete feasible hint is the first solution', () => {
    for (const seed of seeds(60)) {
      const { model, terms, random } = smallModel(seed);
      const all = bruteForce(model);
      if (all.length === 0) continue;
      const cost = terms(3);
      const hint = all[random.below(all.length)];
      const found = [];
      model.minimize(cost);
      const result = new Solver(model).solve({ hint, onSolution: (each) => found.push(each) });
      expect(found[0].toArray()).toEqual(hint.toArray());
      expect(result.objective).toBe(least(all, cost));
    }
  });

  test('an infeasible or partial hint loses nothing', () => {
    const { model, rows } = queens(8);
    const hint = [
      [rows[0], 3],
      [rows[1], 3],
      [rows[2], 99],
    ];
    expect(new Solver(model).solve({ hint }).solution.value(rows[0])).toBe(3);
    expect([...new Solver(model).solutions({ hint })]).toHaveLength(92);
  });
});

test.each([{}, { learning: false }, { order: 'limitedDiscrepancy' }])(
  'lexicographic objectives reach the lexicographic optimum with %o',
  (options) => {
    for (const seed of seeds(80)) {
      const { model, terms } = smallModel(seed);
      const [a, b, c] = [terms(1), terms(2), terms(3)];
      const values = bruteForce(model).map((each) => each.values([a, b, c]));
      values.sort((p, q) => p[0] - q[0] || q[1] - p[1] || p[2] - q[2]);
      model.minimize(a).thenMaximize(b).thenMinimize(c);
      const result = new Solver(model).solve(options);
      expect(result.solution?.objectiveValues).toEqual(values[0]);
      expect(result.status).toBe(values.length > 0 ? 'optimal' : 'infeasible');
    }
  },
);

describe('findConflict', () => {
  test('names the constraints that clash, and no others', () => {
    const model = new Model();
    const [x, y, z] = model.intVars(3, 0, 9);
    const early = x.le(2).setName('early');
    model.add(
      z.ne(x).setName('bystander'),
      early,
      y.le(x).setName('follows'),
      y.ge(5).setName('late'),
    );
    const solver = new Solver(model);
    expect(solver.findConflict()).toMatchObject({
      names: ['early', 'follows', 'late'],
      isMinimal: true,
    });
    expect(solver.findConflict({ among: [early] }).names).toEqual(['early']);
    expect(solver.findConflict({ timeLimitSeconds: 0 }).status).toBe('unknown');
    model.remove(early);
    expect(solver.findConflict()).toMatchObject({ status: 'feasible', names: [] });
  });

  test('is infeasible and minimal on random models', () => {
    let checked = 0;
    for (const seed of seeds(40)) {
      const { model, comparison } = smallModel(seed, 3);
      for (let i = 0; i < 6; i++) model.add(comparison());
      const { status, constraints } = new Solver(model).findConflict();
      if (status !== 'infeasible') continue;
      checked++;
      model.remove([...model.constraints]).add(constraints);
      expect(bruteForce(model)).toEqual([]);
      for (const each of constraints) {
        expect(bruteForce(model.remove(each))).not.toEqual([]);
        model.add(each);
      }
    }
    expect(checked).toBeGreaterThan(10);
  });
});

test('a search method gets turns, and cannot spoil the proof', () => {
  const ends = new Set();
  const method = {
    name: 'guess',
    start({ model, extraction, random }) {
      const views = model.variables.map((each) => extraction.view(each));
      return () => {
        const view = views[random.below(views.length)];
        const decide = (_store, decision) =>
          view.isFixed() ? decision.abandon() : decision.equal(view.variable, view.max());
        return { brancher: { decide }, failures: 5, ended: (end) => ends.add(end) };
      };
    },
  };
  const plugins = [{ name: 'guess', apiVersion: 1, extensions: [searchMethods.of(method)] }];
  expect(new Solver(pigeons(7).model, { plugins }).solve({ methods: [] }).status).toBe(
    'infeasible',
  );
  expect(ends.size).toBe(0);
  expect(new Solver(pigeons(7).model, { plugins }).solve().status).toBe('infeasible');
  expect(ends).toContain('abandoned');
});

test('every built-in choice of variable and value finds every solution', () => {
  const variableRules =
    'first smallestDomain largestDomain smallestMin largestMin smallestMax largestMax maxRegret mostConstrained domainOverWeight random';
  const valueRules =
    'min max middle median random split reverseSplit splitRandom excludeMin excludeMax';
  let seed = 0;
  for (const chooseVariable of variableRules.split(' ')) {
    for (const chooseValue of valueRules.split(' ')) {
      const { model, x } = smallModel(seed++, 4);
      const goal = generate(x, { chooseVariable, chooseValue });
      expect(keys(new Solver(model).solutions({ goal }))).toEqual(keys(bruteForce(model)));
    }
  }
});

test.each([
  ['min', 1],
  ['max', 20],
  ['middle', 9],
  ['median', 3],
  ['split', 1],
  ['reverseSplit', 20],
  ['excludeMin', 20],
  ['excludeMax', 1],
  [(view) => view.values()[1], 2],
])('the value choice %s comes to %i first', (chooseValue, expected) => {
  const model = new Model();
  const x = model.intVar([1, 2, 3, 9, 13, 20]);
  expect(new Solver(model).solve({ goal: generate([x], { chooseValue }) }).solution.value(x)).toBe(
    expected,
  );
});

test('count gives the number of solutions, and solve takes a goal by itself', () => {
  const model = new Model();
  const [x, y] = model.intVars(2, 0, 3);
  const solver = new Solver(model.add(x.lt(y)));
  expect(solver.count().statistics.solutions).toBe(6);
  expect(solver.count({ distinctOver: [x] }).statistics.solutions).toBe(3);
  const { solution } = solver.solve(generate([x], { chooseValue: 'max' }), { seed: 1 });
  expect(solution.values([x, y])).toEqual([2, 3]);
});
