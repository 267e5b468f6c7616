import {
  Model,
  Solution,
  allDifferent,
  conditional,
  count,
  element,
  evaluateAt,
  max,
  or,
  sum,
} from '@tutti-cp/concert';
import { Random } from '@tutti-cp/solver';
import { describe, expect, test } from 'vitest';
import { SolutionDelta, WorkingSolution, neighbourhoods } from '../src/index.js';
import { orienteering, prizeCollecting, range, salesman, solverOf, vehicles } from './models.js';

const firstOf = (model) => solverOf(model).solve({ solutionLimit: 1 }).solution;

function applied(solution, delta) {
  const values = solution.solution.toArray();
  for (let i = 0; i < delta.size; i++) values[delta.variableAt(i).index] = delta.valueAt(i);
  return new Solution(solution.model, values);
}

/** Compares the solution's verdict with the model's own, and returns the neighbour if it is feasible. */
function audit(solution, delta) {
  const cost = solution.costOf(delta);
  const allowed = solution.allows(delta);
  const neighbour = applied(solution, delta);
  if (allowed !== (neighbour.violations().length === 0)) {
    expect.fail(`${solution.solution.toArray()} to ${neighbour.toArray()}: allows gave ${allowed}`);
  }
  if (!allowed) return undefined;
  expect(cost).toBe(neighbour.value(solution.costExpression));
  return neighbour;
}

describe.each([
  ['circuit', () => salesman(5, 1, 30)],
  ['subCircuit', () => prizeCollecting(5)],
  ['routes', () => vehicles(7)],
])('%s', (_, make) => {
  test('random changes of successors are judged as the predicate judges them', () => {
    const { model, next } = make();
    const random = new Random(3);
    const solution = new WorkingSolution(firstOf(model));
    let feasible = 0;
    for (let trial = 0; trial < 6000; trial++) {
      const nodes = random.shuffle([...next]).slice(0, 1 + random.below(next.length));
      const targets = random.shuffle(nodes.map((variable) => solution.value(variable)));
      if (random.below(4) === 0) targets[0] = random.below(next.length + 2) - 1;
      const delta = new SolutionDelta(model);
      nodes.forEach((variable, i) => delta.set(variable, targets[i]));
      const neighbour = audit(solution, delta);
      if (neighbour !== undefined && ++feasible % 3 === 0) solution.store(neighbour);
    }
    expect(feasible).toBeGreaterThan(500);
  });
});

test.each(['twoOpt', 'orOpt', 'relocate', 'exchange', 'insertNode', 'dropNode'])(
  'every move of %s keeps one circuit, and is priced exactly',
  (name) => {
    const { model, next } = prizeCollecting(8);
    const random = new Random(5);
    const moves = neighbourhoods[name](next);
    const solution = new WorkingSolution(firstOf(model));
    let defined = 0;
    for (const length of [0, 2, 3, 4, 5, 7, 8]) {
      const order = random.shuffle(range(8)).slice(0, length);
      const values = range(8).map((node) =>
        order.includes(node) ? order[(order.indexOf(node) + 1) % length] : node,
      );
      solution.store(new Solution(model, values));
      for (const index of range(moves.start(solution))) {
        const delta = new SolutionDelta(model);
        if (!moves.define(index, delta)) continue;
        expect(audit(solution, delta)?.toArray() ?? values).not.toEqual(values);
        expect(new Set(range(delta.size).map((i) => delta.variableAt(i))).size).toBe(delta.size);
        defined++;
      }
    }
    expect(defined).toBeGreaterThan(20);
  },
);

test('counts, partial functions and defined variables follow every change', () => {
  const model = new Model();
  const xs = model.intVars(5, 0, 6);
  const total = model.intVar(4, 20);
  const isLarge = model.boolVar();
  const quotient = xs[0].div(xs[1]);
  model.add(
    sum(xs).eq(total),
    isLarge.iff(total.ge(12)),
    allDifferent([xs[0], xs[1], element(xs, xs[2])]).or(isLarge),
    or([count(xs, xs[3]).le(2), quotient.eq(2)]),
  );
  model.minimize(max(xs).plus(conditional(xs[1].eq(0), total, quotient)));
  const solution = new WorkingSolution(firstOf(model), xs);
  const random = new Random(1);
  const verdicts = new Set();
  for (let trial = 0; trial < 2000; trial++) {
    const delta = new SolutionDelta(model);
    for (let i = random.below(3); i >= 0; i--) delta.set(xs[random.below(5)], random.below(8));
    const values = applied(solution, delta).toArray();
    values[total.index] = evaluateAt(values)(sum(xs));
    values[isLarge.index] = Number(values[total.index] >= 12);
    const neighbour = new Solution(model, values);
    const isFeasible = neighbour.violations().length === 0;
    verdicts.add(isFeasible);
    expect(solution.allows(delta)).toBe(isFeasible);
    if (!isFeasible) continue;
    expect(solution.costOf(delta)).toBe(neighbour.objective);
    solution.store(neighbour);
  }
  expect(verdicts.size).toBe(2);
});

test.each([
  ['is rounded', (a, b) => a.times(b)],
  ['is infinite', (a, b) => a.pow(b)],
])('a refused move whose value %s leaves no trace in a sum', (_, combine) => {
  const model = new Model();
  const [a, b, c] = model.intVars(3, 0, 1e9);
  const result = model.intVar(0, 1000);
  model.add(result.eq(combine(a, b)), result.plus(c).eq(7)).minimize(a);
  const solution = new WorkingSolution(new Solution(model, [2, 2, 3, 4]), [a, b, c]);
  const move = (...values) =>
    values.reduce((delta, value, i) => delta.set([a, b, c][i], value), new SolutionDelta(model));
  expect(solution.allows(move(1e9, 1e9))).toBe(false);
  expect([solution.allows(move(0, 1, 7)), solution.allows(move(0, 1, 6))]).toEqual([true, false]);
});

test('a cost that the decision variables leave open is a lower bound', () => {
  const model = new Model();
  const [x, y] = model.intVars(2, 0, 9);
  model.add(x.le(y)).minimize(y);
  const solution = new WorkingSolution(new Solution(model, [3, 3]), [x]);
  const delta = new SolutionDelta(model).set(x, 5);
  expect([solution.costOf(delta), solution.allows(delta)]).toEqual([-Infinity, true]);
  expect(() => solution.allows(delta.set(y, 5))).toThrow(/not a decision variable/);
});

test('the lists of near nodes come from a limit on length, if the objective has none', () => {
  const { model, next } = orienteering(30);
  expect(neighbourhoods.insertNode(next).start(new WorkingSolution(firstOf(model)))).toBe(
    30 * 10 * 2,
  );
});

test.each([
  ['an asymmetric tour', () => salesman(9, 2, 30)],
  ['a subcircuit', () => prizeCollecting(9)],
])('skipping on %s loses no move within the limit', (_, make) => {
  const { model, next } = make();
  const solution = new WorkingSolution(firstOf(model));
  const { concatenate, twoOpt, relocate } = neighbourhoods;
  const moves = neighbourhoods.continue(
    concatenate(twoOpt(next), relocate([...next]), twoOpt(next)),
  );
  const size = moves.start(solution);
  moves.notify(37);
  for (const limit of [-1, 10, 60]) {
    const delta = new SolutionDelta(model);
    const isWithin = (index) =>
      moves.define(index, delta.clear()) && solution.costOf(delta) <= solution.cost + limit;
    const offered = [];
    for (let index = 0; index < size && (index = moves.skip(index, limit)) < size; index++)
      offered.push(index);
    expect(offered.filter(isWithin)).toEqual(range(size).filter(isWithin));
    expect(offered.length).toBeLessThan(size);
  }
});
