import * as cp from '@tutti-cp/all';
import { readFlatZinc } from '@tutti-cp/flatzinc';
import { checkConstraint, smallVariables } from '@tutti-cp/solver/testing';
import { expect, test } from 'vitest';

/** The quotient rounded up, where the divisor is positive. */
const ceiling = cp.defineExpression({
  name: 'ceiling',
  parameters: { top: cp.parameter.operand, bottom: cp.parameter.operand },
  definedWhen: ({ bottom }) => cp.sum([bottom]).gt(0),
  evaluate: ({ top, bottom }, value) =>
    value(bottom) > 0 ? Math.ceil(value(top) / value(bottom)) : NaN,
});
function extract(extraction, args) {
  const [top, bottom] = [cp.sum([args.top]), cp.max([args.bottom, 1])];
  return extraction.sum(top.div(bottom).plus(top.mod(bottom).gt(0)));
}
const plugin = {
  name: 'ceiling',
  apiVersion: 1,
  extensions: [cp.extractExpression(ceiling, { extract })],
};

test("a user's expression passes the test kit, with the relaxation too", () => {
  const build = (model, random) => {
    const [top, bottom, result] = smallVariables(model, random, 3);
    return ceiling.create({ top, bottom }).eq(result);
  };
  expect(
    checkConstraint(build, { plugins: [plugin, cp.eagerLp], instances: 25 }).solutions,
  ).toBeGreaterThan(20);
});

test('it is saved, searched locally, and a predicate of FlatZinc', () => {
  const model = new cp.Model();
  const loads = model.intVars(6, 0, 30);
  model
    .add(cp.sum(loads).eq(100))
    .minimize(cp.sum(loads.map((top, i) => ceiling.create({ top, bottom: i + 2 }))));
  const plugins = [plugin];
  const copy = cp.modelFromJson(JSON.parse(JSON.stringify(cp.modelToJson(model))), { plugins });
  expect(cp.localSearch(new cp.Solver(copy, { plugins }), { seed: 1 }).objective).toBe(18);
  const flatZinc = readFlatZinc('var 0..9: y; constraint ceiling(7, 2, y); solve minimize y;', {
    plugins,
  });
  expect(new cp.Solver(flatZinc.model, { plugins }).solve().objective).toBe(4);
});

test("a kind of the user's may have the plain name of one for planning", () => {
  const own = cp.defineConstraint({
    name: 'sequence',
    parameters: { x: cp.parameter.operand },
    holds: ({ x }, value) => value(x) === 2,
  });
  const plugins = [
    {
      name: 'own',
      apiVersion: 1,
      extensions: [cp.extractConstraint(own, { decompose: ({ x }) => x.eq(2) })],
    },
  ];
  const model = new cp.Model();
  const copy = cp.modelFromJson(cp.modelToJson(model.add(own.create({ x: model.intVar(0, 5) }))), {
    kinds: [own],
  });
  expect(new cp.Solver(copy, { plugins }).solve().solution.toArray()).toEqual([2]);
});

test("the parallel solver takes ILOG's order, and its trace says when a worker extracts", async () => {
  const model = new cp.Model();
  model.maximize(model.intVar(0, 5));
  const lines = [];
  const solver = new cp.ParallelSolver(model, 1, -1, true).setOut({
    write: (line) => lines.push(line),
  });
  for (let round = 0; round < 2; round++) await solver.solve();
  solver.end();
  expect(lines.join('').match(/has extracted|still has/g)).toEqual(['has extracted', 'still has']);
});
