import { Model, Solution, circuit, element, max, subCircuit, sum } from '@tutti-cp/concert';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LinearForm, foreignAmong, structureOf } from '../src/structure/index.js';
import { rowOf } from '../src/structure/rows.js';
import { once } from '../src/structure/work.js';

/** The result of the work, and what it yields. */
function perform(work) {
  const yields = [];
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return { result: step.value, yields };
    yields.push(step.value);
  }
}

const resultOf = (work) => perform(work).result;

test('a model is read once for each revision, and a part of it apart', () => {
  const model = new Model();
  const next = model.intVars(3, 0, 2);
  const structure = structureOf(model.add(circuit(next).and(next[0].ne(1))));
  expect(structure.conjuncts).toHaveLength(2);
  expect(structureOf(model)).toBe(structure);
  expect(structureOf(model, { constraints: [...model.constraints], objectives: [] })).toBe(
    structure,
  );
  expect(structure.tourOver([...next])).toBe(structure.tours[0]);
  expect(structureOf(model, { constraints: [], objectives: [] }).tours).toEqual([]);
  expect(structureOf(model.minimize(next[0]))).not.toBe(structure);
});

test('shared work is done once, whoever breaks off, and all are told of the same', () => {
  let steps = 0;
  const shared = once(function* () {
    for (; steps < 100; steps++) yield 70;
    return 'done';
  });
  shared().next();
  const first = perform(shared());
  expect([first.result, first.yields.reduce((a, b) => a + b), steps]).toEqual(['done', 7000, 100]);
  expect(perform(shared())).toEqual(first);
});

test('a row holds exactly when its comparison does', () => {
  const small = fc.integer({ min: -6, max: 6 });
  const relations = fc.constantFrom('eq', 'ne', 'lt', 'le', 'gt', 'ge');
  const holds = {
    le: (value) => value <= 0,
    eq: (value) => value === 0,
    ne: (value) => value !== 0,
  };
  const property = fc.property(
    fc.tuple(small, small, small, small, small),
    relations,
    fc.boolean(),
    ([a, b, c, ...values], relation, isDenied) => {
      const model = new Model();
      const [x, y] = model.intVars(2, -6, 6);
      const comparison = x.times(a).plus(c)[relation](y.times(b));
      const constraint = isDenied ? comparison.not() : comparison;
      const solution = new Solution(model, values);
      const row = rowOf(constraint);
      const value = [...row.form.terms].reduce(
        (total, [term, factor]) => total + factor * solution.value(term),
        row.form.constant,
      );
      expect(holds[row.relation](value)).toBe(solution.value(constraint) === 1);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('what may be undefined or rounded has no normal form', () => {
  const model = new Model();
  const [x, y] = model.intVars(2, 0, 9);
  expect(rowOf(x.div(y).le(3).not())).toBeUndefined();
  expect(new LinearForm().add(2 ** 40, x.times(2 ** 20)).isExact).toBe(false);
});

test('the matrix of a tour gives every circuit its cost, whatever the terms', () => {
  const entries = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 4, maxLength: 4 });
  const forms = [
    (row, to) => element(row, to),
    (row, to) => to.times(row[0]),
    (row, to) => to.gt(row[0] & 3).times(row[1]),
    (row, to) => max([to.times(to), row[0]]),
    (row, to) => element(row, to.times(to).mod(4)),
    (row, to) => sum([to.plus(20).div(to.minus(row[0] & 3)), row[1]]),
  ];
  const legs = fc.array(fc.tuple(entries, fc.nat(forms.length - 1), fc.boolean()), {
    minLength: 4,
    maxLength: 4,
  });
  const property = fc.property(legs, entries, (choices, picks) => {
    const model = new Model();
    const next = model.intVars(4, 1, 4).map((variable) => variable.minus(1));
    const terms = choices.map(([row, form], node) => forms[form](row, next[node]));
    const names = terms.map((term, node) => (choices[node][2] ? model.intVar(-99, 99) : term));
    model.add(
      subCircuit(next),
      names.flatMap((name, node) => (name === terms[node] ? [] : name.eq(terms[node]))),
    );
    const cost = resultOf(
      structureOf(model.maximize(sum([...names, next[0].times(100)]))).tours[0].cost(),
    );
    const successors = picks.map((pick) => pick & 3);
    const solution = new Solution(
      model,
      model.variables.map((_, i) => (successors[i] ?? 0) + 1),
    );
    const isDefined = (node) =>
      choices[node][1] !== 5 || successors[node] !== (choices[node][0][0] & 3);
    expect(cost.rest.terms.size).toBe(0);
    for (const [node, to] of successors.entries()) {
      expect(cost.costs.of(node, to) < cost.costs.forbidden).toBe(isDefined(node));
    }
    if (![0, 1, 2, 3].every(isDefined)) return;
    expect(cost.costs.total(successors) + solution.value(sum(terms)) + 100 * successors[0]).toBe(0);
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a limit on a named length is a budget', () => {
  const model = new Model();
  const next = model.intVars(3, 0, 2);
  const length = model.intVar(0, 99);
  const legs = next.map((to, from) =>
    element(
      [0, 1, 2].map((head) => (from + head) ** 2),
      to,
    ),
  );
  model.add(subCircuit(next), length.eq(sum(legs)), length.times(2).lt(21));
  const [tour] = structureOf(model).tours;
  const [budget, ...others] = resultOf(tour.budgets());
  expect([budget.limit, budget.costs.isSymmetric, others]).toEqual([10, true, []]);
  expect(resultOf(tour.distances())).toBe(budget.costs);
});

test('a sum that the objective stands for is no budget, and a total of totals is one', () => {
  const model = new Model();
  const next = model.intVars(8, 0, 7);
  const named = (terms) => {
    const total = model.intVar(0, 999);
    model.add(total.eq(sum(terms)));
    return total;
  };
  const squares = next.map((to) => to.times(to));
  const limit = sum([0, 2, 4, 6].map((from) => named(squares.slice(from, from + 2))));
  model.add(circuit(next), named([limit, 1]).le(200)).minimize(named(next.map((to) => to.mod(3))));
  const [tour] = structureOf(model).tours;
  expect(
    resultOf(tour.budgets()).map(({ costs, limit }) => [
      costs.total([1, 2, 3, 4, 5, 6, 7, 0]),
      limit,
    ]),
  ).toEqual([[141, 200]]);
});

test("another model's operand is found", () => {
  const [own, other] = [new Model(), new Model()].map((model) => model.intVar(0, 1));
  expect(foreignAmong([3, own, own.plus(1)])).toBeUndefined();
  expect(foreignAmong([3, own, other])).toBe(other);
  expect(foreignAmong([own, other], other.model)).toBe(own);
});
