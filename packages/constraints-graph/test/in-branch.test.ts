import { Model, circuit, inverse, routes, subCircuit } from '@tutti-cp/concert';
import { Goal, generate } from '@tutti-cp/solver';
import { expect, test } from 'vitest';
import { costOf, solverOf } from './graphs.js';

const KINDS = {
  circuit,
  subCircuit,
  inverse: (next) => inverse(next, next),
  routes: (next) => routes(next, { capacities: [3, 2], demands: [0, 0, 1, 2, 2] }),
};

test.each(Object.entries(KINDS))(
  '%s can be added inside a branch, and ends with it',
  (_name, constrain) => {
    const model = new Model();
    const next = model.intVars(5, 0, 4);
    const constraint = constrain(next);
    const solver = solverOf(model);
    const add = (context) => void context.add(constraint);
    const branch = (premise) => Goal.and(premise, add, generate(next));
    const goal = Goal.or(branch(next[2].eq(3)), branch(next[2].ne(3)));
    const found = [...solver.solutions({ goal })].map((solution) => solution.values(next).join());

    const all = [...solver.solutions()];
    const expected = all.filter((solution) => solution.value(constraint) === 1);
    expect(all).toHaveLength(5 ** 5);
    expect(expected.length).toBeGreaterThan(0);
    expect(found.sort()).toEqual(expected.map((solution) => solution.values(next).join()).sort());

    // No bound may take the tour of that branch for one of the model's.
    model.minimize(costOf(Array(5).fill([0, 1, 2, 3, 4]), next));
    expect(solver.solve().objective).toBe(0);
  },
);
