import * as cp from '@tutti-cp/concert';
import { Goal, Solver, generate } from '@tutti-cp/solver';
import { between, smallVariables } from '@tutti-cp/solver/testing';
import { describe, expect, it } from 'vitest';
import { bruteForce } from '../../src/testing/brute-force.js';
import { describeModel } from '../../src/testing/description.js';
import { LEVELS, generators, pick, repeat } from './generators.js';
import { check, forSeeds } from './runs.js';
import { oddSum, unexplained } from './unexplained.js';

const VARIABLE_CHOICES = ['first', 'smallestDomain', 'largestMin', 'maxRegret', 'random'];
const VALUE_CHOICES = ['min', 'max', 'middle', 'median', 'random', 'split', 'excludeMin'];

function randomModel(random) {
  const model = new cp.Model();
  const variables = [...smallVariables(model, random, 4), ...model.boolVars(random.below(3), 'b')];
  const { constraint, expression } = generators(random, variables);
  // Few random constraints are satisfiable together, so most are made to hold at one point.
  const point = variables.map(({ domain }) => pick(random, [...domain]));
  const likely = () => {
    const made = random.below(6) === 0 ? oddSum(repeat(3, () => expression(0))) : constraint(2);
    return cp.evaluateAt(point)(made) === 1 || random.below(8) === 0 ? made : made.not();
  };
  model.add(repeat(between(random, 1, 4), likely));
  const solver = new Solver(model, { plugins: [unexplained], presolve: random.below(3) > 0 });
  solver.setDefaultFilterLevel('allDifferent', pick(random, LEVELS));
  const options = () => ({
    seed: random.below(1000),
    check: false,
    learning: random.below(3) > 0,
    freeSearch: random.below(4) === 0,
    goal: pick(random, [
      undefined,
      generate(random.shuffle([...variables, variables[0].plus(variables[1])]).slice(1), {
        chooseVariable: pick(random, VARIABLE_CHOICES),
        chooseValue: pick(random, VALUE_CHOICES),
      }),
    ]),
  });
  return { model, variables, solver, expression, constraint: likely, options };
}

function truthOf(model, assumptions = []) {
  const domains = model.variables.map(({ domain }) => domain);
  return bruteForce(model, domains).filter((values) =>
    assumptions.every((each) => cp.evaluateAt(values)(each) === 1),
  );
}

const sorted = (rows) => rows.map(String).sort();
const text = (model) => describeModel(model).join('\n');

function expectSolutions({ model, solver }, options) {
  const found = Array.from(solver.solutions(options), (solution) => solution.toArray());
  expect(sorted(found), text(model)).toEqual(sorted(truthOf(model, options.assumptions)));
}

function expectBest({ model, solver }, options) {
  const truth = truthOf(model, options.assumptions);
  const result = solver.solve(options);
  if (truth.length === 0) {
    expect(result.status, text(model)).toBe('infeasible');
    if (!(options.assumptions?.length > 0)) return;
    expect(options.assumptions).toEqual(expect.arrayContaining([...result.core]));
    expect(truthOf(model, result.core), text(model)).toEqual([]);
    return;
  }
  expect(result.status, text(model)).toBe(model.objectives.length > 0 ? 'optimal' : 'feasible');
  let best = truth;
  for (const { sense, expression } of model.objectives) {
    const values = best.map((row) => cp.evaluateAt(row)(expression));
    const optimum = sense === 'minimize' ? Math.min(...values) : Math.max(...values);
    if (best === truth)
      expect([result.objective, result.bound], text(model)).toEqual([optimum, optimum]);
    best = best.filter((_, i) => values[i] === optimum);
  }
  expect(best.map(String), text(model)).toContain(String(result.solution.toArray()));
}

describe('random small models', () => {
  it('pass the test kit', () => {
    check(
      (model, random) => {
        const variables = [...smallVariables(model, random, 3), model.boolVar('b')];
        return generators(random, variables).constraint(between(random, 1, 3));
      },
      { instances: 30 },
    );
  });

  it('have the solutions that brute force finds', () => {
    forSeeds(60, (random) => {
      const instance = randomModel(random);
      expectSolutions(instance, instance.options());
    });
  });

  it('have them too under goals that post constraints in their branches', () => {
    forSeeds(60, (random) => {
      const instance = randomModel(random);
      const { model, variables, constraint, expression } = instance;
      const split = (each) => Goal.or(each, each.not());
      const steps = [...repeat(3, () => split(constraint())), generate(variables.slice(2))];
      const goal = Goal.and(random.shuffle(steps));
      expectSolutions(instance, { goal, check: false });
      model.minimize(expression(2));
      expectBest(instance, { goal, check: false });
      expectSolutions(instance, instance.options());
    });
  });

  it('have the same projections', () => {
    forSeeds(60, (random) => {
      const { model, solver, expression, options } = randomModel(random);
      const distinctOver = repeat(random.below(3), () => expression(1)).filter((e) => !e.partial);
      const found = Array.from(solver.solutions({ ...options(), distinctOver }), (solution) =>
        solution.values(distinctOver),
      );
      const truth = truthOf(model).map((row) => String(distinctOver.map(cp.evaluateAt(row))));
      expect(sorted(found), text(model)).toEqual(sorted([...new Set(truth)]));
    });
  });

  it('have the same optima, lexicographic ones and with hints too', () => {
    forSeeds(60, (random) => {
      const instance = randomModel(random);
      const { model, variables, expression, options } = instance;
      model[pick(random, ['minimize', 'maximize'])](expression(2));
      while (random.below(3) === 0) {
        model[pick(random, ['thenMinimize', 'thenMaximize'])](expression(1));
      }
      const hint = variables.slice(random.below(3)).map((x) => [x, between(random, -2, 2)]);
      expectBest(instance, { ...options(), hint: pick(random, [undefined, hint]) });
    });
  });

  it('stay right through assumptions, changes and abandoned searches', () => {
    forSeeds(30, (random) => {
      const instance = randomModel(random);
      const { model, solver, expression, constraint, options } = instance;
      const changes = [
        () => model.add(constraint()),
        () => model.remove([...model.constraints].filter(() => random.below(3) === 0)),
        () => model[pick(random, ['minimize', 'maximize'])](expression(2)),
        () => model.clearObjectives(),
        () => model.variables.length < 7 && model.add(model.boolVar().iff(constraint())),
        () => solver.solutions(options()).next(),
        () => solver.solve({ ...options(), failureLimit: 1 }),
      ];
      for (let step = 0; step < 8; step++) {
        pick(random, changes)();
        const assumption = () => (random.below(3) === 0 ? constraint().not() : constraint());
        const assumptions = repeat(random.below(4), assumption);
        pick(random, [expectBest, expectSolutions])(instance, { ...options(), assumptions });
      }
    });
  });
});
