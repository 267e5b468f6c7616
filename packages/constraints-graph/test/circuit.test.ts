import { Model, circuit, subCircuit } from '@tutti-cp/concert';
import { type FilterLevel, Goal, Solver } from '@tutti-cp/solver';
import { between, checkConstraint, smallVariables } from '@tutti-cp/solver/testing';
import { describe, expect, test } from 'vitest';
import { SCALE, plugins, solverOf, successors } from './graphs.js';

const LEVELS: FilterLevel[] = ['low', 'basic', 'medium', 'extended'];

describe.each(Object.entries({ circuit, subCircuit }))('%s', (_name, constrain) => {
  test.each(LEVELS)('on sparse graphs, at level %s', (filterLevel) => {
    const counts = checkConstraint(
      (model, random) => constrain(successors(model, random, between(random, 2, 7), 0.4)),
      { logical: false, plugins, filterLevel, instances: 25 * SCALE },
    );
    expect(counts.reasons).toBeGreaterThan(100);
  });

  test.each(LEVELS)(
    'on expressions, constants and shared variables, at level %s',
    (filterLevel) => {
      const counts = checkConstraint(
        (model, random) => {
          const size = between(random, 0, 4);
          const pool = smallVariables(model, random, 4, { min: -1, max: 4, size: 6 });
          const forms = [
            (x) => x,
            (x) => x,
            (x) => x.times(-1).plus(3),
            (x) => x.times(2).minus(1),
            (x) => x.plus(pool[random.below(4)]),
            () => pool[random.below(4)].plus(1),
            () => random.below(size),
          ];
          return constrain(pool.slice(0, size).map((x) => forms[random.below(forms.length)](x)));
        },
        { logical: false, plugins, filterLevel, instances: 80 * SCALE },
      );
      expect(counts.solutions).toBeGreaterThan(100);
    },
  );
});

test.each([
  [0, 1, 1],
  [1, 1, 1],
  [2, 1, 2],
  [6, 120, 410],
])('%i nodes have %i circuits and %i subcircuits', (size, ...expected) => {
  const counts = [circuit, subCircuit].map((constrain) => {
    const model = new Model();
    model.add(constrain(model.intVars(size, -2, size + 1)));
    return [...solverOf(model).solutions()].length;
  });
  expect(counts).toEqual(expected);
});

/** The domains after propagation alone. */
function propagated(constrain, domains: number[][], level: FilterLevel) {
  const model = new Model();
  const next = domains.map((values) => model.intVar(values));
  const constraint = constrain(next);
  model.add(constraint);
  let result: number[][] | undefined;
  const goal = Goal.fromBrancher((extraction) => {
    result = next.map((to) => extraction.view(to).values());
    return { decide: () => false };
  });
  solverOf(model).setFilterLevel(constraint, level).solve({ goal });
  return result;
}

test('a path is not closed while a node outside it must be visited', () => {
  const all = [0, 1, 2, 3];
  expect(propagated(subCircuit, [[1], all, all, all], 'low')[1]).toEqual([0, 2, 3]);
  expect(propagated(subCircuit, [[1], all, [0, 3], all], 'low')[1]).toEqual([2, 3]);
});

test('level medium leaves out the nodes that a required one cannot reach', () => {
  const far = [3, 4, 5];
  const domains = [[1, 2], [0, 1, 2], [0, 1, 2], far, far, far];
  expect(propagated(subCircuit, domains, 'basic').slice(3)).toEqual([far, far, far]);
  expect(propagated(subCircuit, domains, 'medium').slice(3)).toEqual([[3], [4], [5]]);
});

test('level extended sees that the only way to a node cannot also come after it', () => {
  const domains = [
    [1, 2],
    [0, 1, 2],
    [0, 1, 2, 3, 4],
    [2, 3, 4, 0],
    [2, 3, 4, 0],
  ];
  expect(propagated(subCircuit, domains, 'medium')[3]).toContain(2);
  expect(propagated(subCircuit, domains, 'extended')[3]).not.toContain(2);
});

test.each(['basic', 'extended'])(
  'a long ring needs neither a full matrix nor a deep stack at level %s',
  (level) => {
    const size = 20_000;
    const model = new Model();
    const next = Array.from({ length: size }, (_, node) =>
      model.intVar([(node + 1) % size, (node + size - 1) % size]),
    );
    const constraint = circuit(next);
    model.add(constraint);
    expect(solverOf(model).setFilterLevel(constraint, level).solve().status).toBe('feasible');
  },
);

test('without the plugin, the error names its package', () => {
  const model = new Model();
  model.add(circuit(model.intVars(3, 0, 2)));
  expect(() => new Solver(model).solve()).toThrow('@tutti-cp/constraints-graph');
});

test.each(Object.entries({ circuit, subCircuit }))(
  '%s is tested under a logical operator',
  (_, constrain) => {
    const model = new Model();
    const next = model.intVars(3, 0, 2);
    model.add(constrain(next).or(next[0].eq(0)));
    expect(solverOf(model).count().statistics.solutions).toBe(constrain === circuit ? 11 : 13);
  },
);
