/** The rows of each kind and the reasons that rest on them, against brute force; and their strength. */
import * as cp from '@tutti-cp/concert';
import {
  Random,
  Solver,
  Sum,
  extractConstraint,
  relaxConstraint,
  searchMethods,
} from '@tutti-cp/solver';
import { CheckError, between, checkConstraint, smallVariables } from '@tutti-cp/solver/testing';
import { Certificate, Program } from '@tutti-cp/solver/linear';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { disguise, randomAutomaton, repeat } from '../../solver/test/random-models/generators.js';
import { eagerLp, lp } from '../src/index.js';
import { Builder } from '../src/rows/builder.js';
import { finish } from '../../solver/test/linear-programs.js';
import { SCALE, SEED, addNoise, anyConstraints, linearRows, setObjective } from './models.js';

afterEach(() => void vi.restoreAllMocks());

function audit(build, instances: number, options = {}) {
  const explain = vi.spyOn(Certificate.prototype, 'explain');
  const counts = checkConstraint(build, {
    plugins: [eagerLp],
    instances: instances * SCALE,
    seed: SEED,
    ...options,
  });
  expect(counts.solutions).toBeGreaterThan(instances);
  return explain.mock.calls.length;
}

const integerProgram = (largest: number) => (model, random) => {
  const variables = [...model.boolVars(4), ...smallVariables(model, random, 3, { size: 3 })];
  setObjective(model, random, variables, largest);
  return linearRows(random, variables, 3, largest);
};

describe('the test kit accepts', () => {
  test('integer programs, with their cuts', () => {
    expect(audit(integerProgram(9), 40, { logical: false })).toBeGreaterThan(100);
  });

  test('integer programs with large coefficients', () => {
    expect(audit(integerProgram(1e7), 20, { logical: false })).toBeGreaterThan(20);
  });

  test('integer programs, whatever the multipliers', () => {
    addNoise();
    expect(audit(integerProgram(9), 30, { logical: false })).toBeGreaterThan(20);
  });

  test('constraints and expressions of every core kind, in every logical form', () => {
    const build = (model, random) =>
      anyConstraints(model, random, [
        model.boolVar(),
        ...smallVariables(model, random, 3, { size: 4 }),
      ]);
    expect(audit(build, 60)).toBeGreaterThan(100);
  });

  const values = [0, 1, 2];
  const GLOBALS = {
    allDifferent: (terms) => cp.allDifferent(terms.slice(1)),
    'allDifferent on wide ranges': (terms) =>
      cp.allDifferent(terms.map((each, i) => each.times(9).plus(terms[(i + 1) % 4]))),
    cardinality: ([x, y, z, w]) => cp.cardinality([x, y, z], [0, 2], [w, 1]),
    binPacking: ([x, y, z, w]) => cp.binPacking([x, y], [1, 2], [z, w]),
    table: (terms, random) =>
      cp.table(
        terms,
        repeat(30, () => repeat(4, () => random.below(3))),
      ),
    forbiddenTable: (terms, random) =>
      cp.forbiddenTable(
        terms.slice(2),
        repeat(5, () => repeat(2, () => random.below(3))),
      ),
    regular: (terms, random) => cp.regular(terms, randomAutomaton(random, values)),
    element: ([x, y, z, w]) => cp.element([x, y, 1], z).le(w),
  };
  test.each(Object.keys(GLOBALS))('%s', (name) => {
    const build = (model, random) => {
      const variables = repeat(4, () => model.intVar(0, between(random, 2, 3)));
      setObjective(model, random, [...variables, ...variables.map((x) => x.eq(1))]);
      return GLOBALS[name](
        variables.map((x) => disguise(random, x)),
        random,
      );
    };
    audit(build, 15, { logical: false });
  });
});

describe("a third party's rows", () => {
  const atMostTwo = cp.defineConstraint({
    name: 'atMostTwo',
    parameters: { terms: cp.parameter.operands },
    holds: ({ terms }, value) => terms.filter((term) => value(term) === 1).length <= 2,
  });
  const pluginWith = (rule) => ({
    name: 'third party',
    apiVersion: 1,
    extensions: [
      extractConstraint(atMostTwo, { decompose: ({ terms }) => cp.count(terms, 1).le(2) }),
      relaxConstraint(atMostTwo, rule),
    ],
  });
  const build = (model) => atMostTwo.create({ terms: model.intVars(4, 0, 2) });
  const check = (rule) =>
    checkConstraint(build, { plugins: [eagerLp, pluginWith(rule)], instances: 2 });
  const cutting = (limit) =>
    function* (relaxer, { terms }) {
      const ones = terms.map((term) => relaxer.equals(term, 1));
      relaxer.separate(ones, function* () {
        relaxer.atMost(
          ones.reduce((sum, each) => sum.addSum(1, each), new Sum()),
          limit,
        );
        yield 1;
      });
      yield 1;
    };

  test('pass if they are right', () => {
    expect(check(cutting(2)).solutions).toBe(2 * 72);
  });

  test('are caught if they cut off a solution', () => {
    expect(() => check(cutting(1))).toThrow(CheckError);
  });

  test('cannot bring in new unknowns while separating', () => {
    const rule = function* (relaxer, { terms }) {
      relaxer.separate([], function* () {
        yield relaxer.sum(terms[0]).constant;
      });
      yield 1;
    };
    expect(() => check(rule)).toThrow(/only add rows over its terms/);
  });
});

/** The optimum of the relaxation, before any cut. */
function relaxedOptimum(model: cp.Model): number {
  let optimum = NaN;
  const start = ({ extraction, objective }) => {
    const program = new Program(finish(new Builder(extraction).build(objective)));
    expect(finish(program.solve(Infinity, Infinity))).toBe('optimal');
    optimum = program.offset + program.simplex.objective;
    return undefined;
  };
  const capture = {
    name: 'capture',
    apiVersion: 1,
    extensions: [searchMethods.of({ name: 'capture', start })],
  };
  new Solver(model, { plugins: [lp, capture] }).solve({ failureLimit: 1 });
  return optimum;
}

describe('the relaxation alone gives the optimum of', () => {
  const costs = (random, terms, size) =>
    cp.sum(
      terms.map((x) =>
        cp.element(
          repeat(size, () => random.below(50)),
          x,
        ),
      ),
    );
  const TIGHT = {
    'an assignment': (model, random) => {
      const xs = model.intVars(6, 0, 5);
      return model.add(cp.allDifferent(xs)).minimize(costs(random, xs, 6));
    },
    'a cardinality': (model, random) => {
      const xs = model.intVars(7, 0, 2);
      return model.add(cp.cardinality(xs, [0, 1], [3, 1])).minimize(costs(random, xs, 3));
    },
    'counts under a named objective': (model, random) => {
      const xs = model.intVars(7, 0, 2);
      const total = model.intVar(0, 999);
      model.add([0, 1, 2].map((value) => cp.count(xs, value).le(3)));
      return model.add(total.eq(costs(random, xs, 3))).minimize(total);
    },
    'bins of equal items': (model, random) => {
      const xs = model.intVars(6, 0, 2);
      return model
        .add(
          cp.binPacking(
            xs,
            repeat(6, () => 2),
            model.intVars(3, 0, 4),
          ),
        )
        .minimize(costs(random, xs, 3));
    },
    'a table': (model, random) => {
      const xs = model.intVars(4, 0, 3);
      return model
        .add(
          cp.table(
            xs,
            repeat(20, () => repeat(4, () => random.below(4))),
          ),
        )
        .minimize(costs(random, xs, 4));
    },
    'an automaton': (model, random) => {
      const xs = model.intVars(8, 0, 2);
      const transitions = [0, 1, 2].flatMap((from) =>
        [0, 1, 2].filter((to) => to !== from).map((to) => [from, to, to]),
      );
      return model
        .add(cp.regular(xs, { start: 0, accepting: [1], transitions }))
        .minimize(costs(random, xs, 3));
    },
    'distances and their maximum': (model) => {
      const [x, y] = model.intVars(2, 0, 20);
      return model.minimize(
        cp.sum([x.minus(3).abs(), x.minus(y).abs(), cp.max([y.negate().plus(11), 0])]),
      );
    },
    'a minimum': (model) => {
      const [x, y] = model.intVars(2, 0, 20);
      return model.add(x.plus(y).le(14)).minimize(cp.min([x, y]).negate());
    },
    'a product with a Boolean': (model) => {
      const [x, b] = [model.intVar(0, 9), model.boolVar()];
      return model.minimize(cp.sum([x.times(b).times(-3), x, b.times(10)]));
    },
    'a guarded sum': (model) => {
      const [xs, b] = [model.intVars(2, 0, 5), model.boolVar()];
      return model.add(b.or(cp.sum(xs).le(4))).minimize(b.times(9).minus(cp.sum(xs)));
    },
    'sites that must be open': (model) => {
      const [open, sites] = [model.boolVars(3), model.intVars(4, 0, 2)];
      model.add(sites.map((site) => cp.element(open, site).eq(1)));
      return model.minimize(cp.scalarProduct([7, 5, 9], open));
    },
  };
  test.each(Object.keys(TIGHT))('%s', (name) => {
    const model = TIGHT[name](new cp.Model(), new Random(1));
    expect(relaxedOptimum(model)).toBeCloseTo(new Solver(model).solve().objective, 2);
  });
});
