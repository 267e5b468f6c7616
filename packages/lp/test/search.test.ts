/** The relaxation as a search method: its answers, and what it costs. */
import * as cp from '@tutti-cp/concert';
import { Random, Solver, searchMethods } from '@tutti-cp/solver';
import { between, smallVariables } from '@tutti-cp/solver/testing';
import { Relaxation } from '@tutti-cp/solver/linear';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { bruteForce } from '../../solver/src/testing/brute-force.js';
import { repeat } from '../../solver/test/random-models/generators.js';
import { lp } from '../src/index.js';
import { lpMethod } from '../src/search/method.js';
import { Builder } from '../src/rows/builder.js';
import {
  SCALE,
  SEED,
  addNoise,
  anyConstraints,
  impatientLp,
  linearRows,
  setObjective,
} from './models.js';

afterEach(() => void vi.restoreAllMocks());

/** Nearly all turns go to the relaxation. */
const tuning = { restartFailures: 1, shares: { lp: 1e6, bound: 0, cores: 0 } };
const answerOf = ({ status, solution }) => [status, solution?.objectiveValues];

function bestByBruteForce(model: cp.Model) {
  const solutions = bruteForce(
    model,
    model.variables.map(({ domain }) => domain),
  );
  if (solutions.length === 0) return ['infeasible', undefined];
  if (model.objectives.length === 0) return ['feasible', []];
  const [{ sense, expression }] = model.objectives;
  const values = solutions.map((each) => cp.evaluateAt(each)(expression));
  return ['optimal', [(sense === 'minimize' ? Math.min : Math.max)(...values)]];
}

function assignment(random: Random, agents: number, jobs: number) {
  const model = new cp.Model();
  const agentOf = model.intVars(jobs, 0, agents - 1);
  const uses = repeat(agents, () => repeat(jobs, () => between(random, 1, 60)));
  for (const [agent, row] of uses.entries()) {
    const capacity = Math.round((0.8 * row.reduce((a, b) => a + b)) / agents);
    model.add(
      cp
        .scalarProduct(
          row,
          agentOf.map((each) => each.eq(agent)),
        )
        .le(capacity),
    );
  }
  const costs = agentOf.map((each, job) =>
    cp.element(
      uses.map((row) => 70 - row[job] + random.below(20)),
      each,
    ),
  );
  return model.minimize(cp.sum(costs));
}

const MID_SIZED = {
  assignments: (random) => assignment(random, 3, 12),
  'integer programs': (random, model = new cp.Model()) => {
    const variables = [...model.boolVars(14), ...model.intVars(4, -3, 6)];
    return setObjective(model.add(linearRows(random, variables, 7)), random, variables);
  },
  'integer programs without an objective': (random, model = new cp.Model()) =>
    model.add(linearRows(random, [...model.boolVars(18), ...model.intVars(3, -2, 4)], 16)),
  'objectives beyond 32 bits': (random, model = new cp.Model()) => {
    const variables = model.intVars(10, 0, 3);
    return setObjective(model.add(linearRows(random, variables, 4)), random, variables, 1e9);
  },
  'two objectives': (random, model = new cp.Model()) => {
    const variables = model.intVars(12, 0, 2);
    setObjective(model.add(linearRows(random, variables, 5)), random, variables, 2);
    return model.thenMinimize(
      cp.scalarProduct(
        variables.map(() => random.below(9)),
        variables,
      ),
    );
  },
  'a named objective with a maximum': (random, model = new cp.Model()) => {
    const [variables, total] = [model.intVars(12, 0, 2), model.intVar()];
    const parts = repeat(3, () =>
      cp.scalarProduct(
        variables.map(() => between(random, -4, 9)),
        variables,
      ),
    );
    return model
      .add(linearRows(random, variables, 5), total.eq(cp.max(parts).plus(parts[0])))
      .minimize(total);
  },
};

describe.each(['exact', 'noisy'])('with %s multipliers', (kind) => {
  const watch = () => {
    if (kind === 'noisy') addNoise();
    return vi.spyOn(Relaxation.prototype, 'solve').mock.calls;
  };

  test('small models of every kind agree with brute force', () => {
    const solves = watch();
    for (let seed = SEED; seed < SEED + 300 * SCALE; seed++) {
      const [model, random] = [new cp.Model(), new Random(seed)];
      const variables = [...model.boolVars(2), ...smallVariables(model, random, 4)];
      model.add(anyConstraints(model, random, variables), linearRows(random, variables, 1));
      const result = new Solver(model, { plugins: [impatientLp] }).solve({ tuning, seed });
      expect(answerOf(result), `seed ${seed}`).toEqual(bestByBruteForce(model));
    }
    expect(solves.length).toBeGreaterThan(100);
  });

  test.each(Object.keys(MID_SIZED))('%s get the same answers as without it', (name) => {
    const solves = watch();
    for (let seed = SEED; seed < SEED + 15 * SCALE; seed++) {
      const model = MID_SIZED[name](new Random(seed));
      const result = new Solver(model, { plugins: [impatientLp] }).solve({ tuning, seed });
      expect(answerOf(result), `seed ${seed}`).toEqual(answerOf(new Solver(model).solve()));
    }
    expect(solves.length).toBeGreaterThan(5);
  });
});

test('what a stopped solve has inferred does not outlast it, nor harm a model that grows', () => {
  for (let seed = SEED; seed < SEED + 5 * SCALE; seed++) {
    const random = new Random(seed);
    const model = new cp.Model();
    const variables = model.boolVars(14);
    setObjective(model.add(linearRows(random, variables, 4)), random, variables);
    const solver = new Solver(model, { plugins: [impatientLp] });
    for (let step = 0; step < 3; step++) {
      solver.solve({ tuning, failureLimit: 1 + random.below(20) });
      const assumptions = [model.variables[step].eq(1)];
      for (const options of [{ assumptions }, {}]) {
        expect(answerOf(solver.solve({ ...options, tuning }))).toEqual(
          answerOf(new Solver(model).solve(options)),
        );
      }
      setObjective(model.clearObjectives(), random, [...model.variables]);
      model.add(model.variables[random.below(14)].le(model.variables[random.below(14)]));
    }
  }
});

test('pauses do not change the course of a search', () => {
  const model = assignment(new Random(1), 4, 25);
  const courseAt = (seconds: number) => {
    const search = new Solver(model, { plugins: [impatientLp] }).start({ tuning });
    while (search.advance(seconds) !== 'ended');
    const { objective, statistics } = search.end();
    return [objective, statistics.decisions, statistics.failures];
  };
  expect(courseAt(0)).toEqual(courseAt(Infinity));
});

test('an assignment gets a bound that the engine alone is far from', () => {
  const model = assignment(new Random(2), 4, 60);
  const options = { failureLimit: 1000, tuning };
  const { objective, bound } = new Solver(model, { plugins: [impatientLp] }).solve(options);
  expect(bound).toBeGreaterThan(0.97 * objective);
  expect(new Solver(model).solve(options).bound).toBeLessThan(0.8 * objective);
});

test('the relaxed solution is left for others as a guess, in the values of the variables', () => {
  const model = assignment(new Random(1), 5, 80);
  const seen = [];
  const start =
    ({ guesses }) =>
    () =>
      void seen.push(...guesses.splice(0));
  const extensions = [searchMethods.of({ name: 'taker', start })];
  const plugins = [impatientLp, { name: 'taker', apiVersion: 1, extensions }];
  const shares = { lp: 100, taker: 1e6 };
  const { bound } = new Solver(model, { plugins }).solve({ failureLimit: 400, tuning: { shares } });
  // Few jobs are split at the root, so rounding changes the cost little.
  expect(new cp.Solution(model, seen[0]).objective / bound).toBeCloseTo(1, 1);
});

test('a model without an objective gets help: 15 guests do not fit 14 rooms', () => {
  const model = new cp.Model();
  const stays = repeat(15, () => model.boolVars(14));
  model.add(stays.map((rooms) => cp.sum(rooms).eq(1)));
  model.add(repeat(14, (room) => cp.sum(stays.map((rooms) => rooms[room])).le(1)));
  expect(new Solver(model, { plugins: [impatientLp] }).solve({ failureLimit: 2000 }).status).toBe(
    'infeasible',
  );
});

test('where it does not help, it soon takes next to none of the work', () => {
  const model = new cp.Model();
  const holes = model.intVars(14, 0, 12);
  for (const [i, hole] of holes.entries())
    model.add(holes.slice(0, i).map((each) => each.ne(hole)));
  model.add(cp.sum(holes).ge(20));
  let [own, total] = [0, 0];
  const { start } = lpMethod(1000);
  const measured = (context) => {
    const episodes = start(context);
    return () => {
      const before = (total = context.work());
      const episode = episodes();
      const ended = (end) => {
        episode.ended(end);
        own += context.work() - before;
      };
      return episode && { ...episode, ended };
    };
  };
  const extensions = [searchMethods.of({ name: 'lp', start: measured })];
  new Solver(model, { plugins: [{ ...lp, extensions }] }).solve({ failureLimit: 40_000 });
  expect(own).toBeGreaterThan(0);
  expect(own).toBeLessThan(800_000 + 0.02 * total);
});

test('an easy model is never relaxed', () => {
  const build = vi.spyOn(Builder.prototype, 'build');
  expect(new Solver(assignment(new Random(0), 3, 10), { plugins: [lp] }).solve().status).toBe(
    'optimal',
  );
  expect(build).not.toHaveBeenCalled();
});
