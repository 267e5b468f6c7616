/** After every move, each incremental value is what evaluation from scratch gives. */
import * as cp from '@tutti-cp/all';
import { Random } from '@tutti-cp/solver';
import { runSteps } from '@tutti-cp/solver/orchestration';
import { between, smallVariables } from '@tutti-cp/solver/testing';
import { describe, expect, test, vi } from 'vitest';
import { CASES, CONTEXTS } from '../../all/test/kinds.js';
import { bruteForce } from '../../solver/src/testing/brute-force.js';
import { describeModel } from '../../solver/src/testing/description.js';
import { generators, pick, repeat } from '../../solver/test/random-models/generators.js';
import { Walk } from '../src/annealing/walk.js';
import { compile } from '../src/compilation/compile.js';
import { Op } from '../src/network/node.js';
import { EVERYDAY } from './everyday.js';
import { range, salesman } from './models.js';

const SCALE = Number(process.env.TUTTI_TEST_SCALE ?? 1);
const within = (value, min, max) => Math.max(min, Math.min(max, value));

/** What the node should be, given its inputs. */
function expected(node, network) {
  const value = (each) => network.valueOf(each);
  const sum = node.inputs.reduce((s, each, i) => s + node.weights[i] * value(each), node.constant);
  const at = (items) => items[within(sum, 0, items.length - 1)];
  const { inputs = [], weights = [] } = node.source ?? {};
  return {
    [Op.Sum]: () => sum,
    [Op.Clamp]: () => within(sum, node.min, node.max),
    [Op.AtMost]: () => Number(sum <= 0),
    [Op.Zero]: () => Number(sum === 0),
    [Op.Abs]: () => Math.abs(sum),
    [Op.Lookup]: () => at(node.table),
    [Op.Element]: () => value(at(inputs)),
    [Op.Bin]: () =>
      inputs.reduce((s, each, i) => s + weights[i] * (value(each) === node.constant), 0),
    [Op.Max]: () => Math.max(...node.inputs.map(value)),
    [Op.Times]: () => value(node.inputs[0]) * value(node.inputs[1]),
    [Op.Custom]: () => node.formula(network),
  }[node.op]?.();
}

/** Returns the values of the variables, if no row is broken. */
function audit({ model, network, variables, costs }, isExact) {
  const { violations, nodes } = network;
  const fail = (fault) => expect.fail([fault, ...describeModel(model)].join('\n'));
  for (const node of nodes) {
    const value = expected(node, network);
    if (value !== undefined && value !== network.valueOf(node))
      fail(`a stale node of op ${node.op}`);
  }
  if (network.cells.mark > 0) fail('stale times');
  const misses = violations.rows.map(({ inputs, weights, constant, min, max }) => {
    const sum = inputs.reduce((s, each, i) => s + weights[i] * network.valueOf(each), constant);
    return min > max ? Number(sum === 0) : Math.abs(within(sum, min, max) - sum);
  });
  const broken = [...violations.broken.subarray(0, violations.count)].sort((a, b) => a - b);
  if (String(broken) !== String([...misses.keys()].filter((row) => misses[row] > 0)))
    fail('stale rows');
  const penalty = misses.reduce((s, miss, row) => s + miss * violations.weights[row], 0);
  if (Math.abs(penalty - violations.penalty) > 1e-6 * (1 + penalty)) fail('a stale penalty');

  const values = variables.map((node) => network.valueOf(node));
  const solution = values.every((each) => each === (each | 0)) && new cp.Solution(model, values);
  const isFeasible = solution && solution.violations().length === 0;
  if (broken.length === 0 && !isFeasible) fail(`no row is broken at [${values}]`);
  if (broken.length > 0)
    return isExact && isFeasible ? fail(`a row is broken at [${values}]`) : undefined;
  const signs = model.objectives.map(({ sense }) => (sense === 'minimize' ? 1 : -1));
  if (costs.some((cost, i) => signs[i] * network.valueOf(cost) !== solution.objectiveValues[i]))
    fail(`a wrong cost at [${values}]`);
  return values;
}

function walkOn(model, random, isPlain) {
  const compiled = runSteps(compile(model, [], isPlain));
  const walk = runSteps(Walk.of(compiled, [], random));
  expect(runSteps(walk.position.start())).toBe(true);
  walk.prices.reset(3);
  return { compiled, walk };
}

/** Returns the number of feasible states that it met. */
function wander({ compiled, walk }, tries, kept = new Set()) {
  let feasible = Number(audit(compiled, false) !== undefined);
  for (let i = 0; i < tries && walk.mix.arms.length > 0; i++) {
    kept.add(walk.step(i % 100 < 30 ? 20 : 1)?.move.name);
    if (audit(compiled, false) !== undefined) feasible++;
    if (i % 4 === 0) walk.prices.insist(Infinity);
  }
  return feasible;
}

/** Without dependents that commit to anything, each solution is a state that breaks no row. */
function expectAllSolutions(model, { compiled, walk }) {
  const solutions = bruteForce(
    model,
    model.variables.map(({ domain }) => domain),
    40,
  );
  for (const values of solutions) {
    runSteps(walk.position.start(values));
    expect(audit(compiled, true), describeModel(model).join('\n')).toEqual(values);
  }
  return solutions.length;
}

describe.each(Object.entries(CASES))('%s', (name, build) => {
  test.each(cp.kinds[name].logical === false ? ['plain'] : Object.keys(CONTEXTS))(
    '%s',
    (context) => {
      const model = new cp.Model();
      const [xs, flag] = [model.intVars(4, 0, 3), model.boolVar()];
      model.add(CONTEXTS[context](build(xs), flag));
      model.minimize(cp.scalarProduct([3, -5, 2, -1, -7], [...xs, flag]));
      const plain = walkOn(model, new Random(1), true);
      expect(wander(plain, 300)).toBeGreaterThan(0);
      expect(expectAllSolutions(model, plain)).toBeGreaterThan(0);
      wander(walkOn(model, new Random(2), false), 300);
    },
  );
});

test('random models', () => {
  let [feasible, solutions] = [0, 0];
  for (const seed of range(400 * SCALE)) {
    const [model, random] = [new cp.Model(), new Random(seed)];
    const variables = [
      ...smallVariables(model, random, 4),
      ...model.boolVars(random.below(4), 'b'),
    ];
    const { constraint, expression } = generators(random, variables);
    const point = cp.evaluateAt(variables.map(({ domain }) => pick(random, [...domain])));
    const likely = (made) => (point(made) === 1 ? made : made.not());
    model.add(repeat(between(random, 1, 4), () => likely(constraint(random.below(3)))));
    if (seed % 3 > 0) model[seed % 3 === 1 ? 'minimize' : 'maximize'](cp.sum([expression(2)]));
    const plain = walkOn(model, random, true);
    feasible += wander(plain, 40) + wander(walkOn(model, random, false), 40);
    solutions += expectAllSolutions(model, plain);
  }
  expect(Math.min(feasible, solutions)).toBeGreaterThan(5000);
});

describe('everyday problems', () => {
  const kept = new Set();

  test.each(Object.entries(EVERYDAY))('%s', (_, build) => {
    let feasible = 0;
    for (const seed of range(3 * SCALE)) {
      const [model, random] = [new cp.Model(), new Random(seed)];
      build(model, random, 6 + 2 * (seed % 3));
      feasible += wander(walkOn(model, random, false), 2400, kept);
      wander(walkOn(model, random, true), 100);
    }
    expect(feasible).toBeGreaterThan(100);
  });

  test('every move has been made', () => {
    const model = new cp.Model();
    const random = new Random(0);
    for (const name of ['pickups and deliveries', 'prizes', 'flexible shop', 'assignment']) {
      EVERYDAY[name](model, random, 6);
      model.clearObjectives();
    }
    const all = walkOn(model, random, false).walk.mix.arms.map(({ move }) => move.name);
    expect([...all, 'rejoin'].filter((name) => !kept.has(name))).toEqual([]);
  });
});

test('a start at which a cycle does not settle leaves the network whole', () => {
  const { compiled, walk } = walkOn(salesman(6).model, new Random(1), false);
  const { network } = compiled;
  const first = audit(compiled, false);
  vi.spyOn(network, 'start').mockImplementationOnce(function* () {
    network.cells.values.fill(0);
    yield 1;
    return false;
  });
  expect(runSteps(walk.position.start())).toBe(false);
  expect(first).toBeDefined();
  expect(audit(compiled, false)).toEqual(first);
});
