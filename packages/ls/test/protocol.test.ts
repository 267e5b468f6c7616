import { Model, Solution, element } from '@tutti-cp/concert';
import { Goal } from '@tutti-cp/solver';
import { describe, expect, test } from 'vitest';
import {
  Improve,
  MetaHeuristic,
  Neighbourhood,
  SimulatedAnnealing,
  SolutionDelta,
  TabuSearch,
  WorkingSolution,
  localSearch,
  neighbourhoods,
  notifyMove,
  restoreSolution,
  scanDeltas,
  scanNHood,
  singleMove,
  startMove,
  storeSolution,
  testMove,
} from '../src/index.js';
import { range, solverOf } from './models.js';

/** One variable, whose values have the given costs. */
function line(costs, start) {
  const model = new Model();
  const x = model.intVar(0, costs.length - 1, 'x');
  model.minimize(element(costs, x));
  const solver = solverOf(model);
  const solution = new WorkingSolution(new Solution(model, [start]));
  const run = (goal) => solver.solve({ goal, solutionLimit: 1 }).solution?.value(x);
  return { model, x, solver, solution, run };
}

class Recorder extends MetaHeuristic {
  constructor(x, log, { unchecked = [], untested = [], ends = true } = {}) {
    super();
    Object.assign(this, { x, log, unchecked, untested, ends });
  }
  start(_, solution) {
    this.solution = solution;
    this.log.push(`start ${solution.value(this.x)}`);
    return true;
  }
  isFeasible(solver, delta) {
    this.log.push(
      `check ${delta.get(this.x)}${solver.variable(this.x).isFixed() ? ' too late' : ''}`,
    );
    return !this.unchecked.includes(delta.get(this.x));
  }
  test(solver, delta) {
    this.log.push(`test ${solver.variable(this.x).value()}`);
    return !this.untested.includes(delta.get(this.x));
  }
  notify(solver, delta) {
    this.log.push(
      `notify ${this.solution.value(this.x)} to ${solver.variable(this.x).value()} by ${delta.get(this.x)}`,
    );
  }
  complete() {
    this.log.push('complete');
    return this.ends;
  }
  reset() {
    this.log.push('reset');
  }
}

class Higher extends Neighbourhood {
  constructor(x, log = []) {
    super();
    Object.assign(this, { x, log });
  }
  start(solution) {
    this.from = solution.value(this.x) + 1;
    return this.x.domain.max + 1 - this.from;
  }
  define(index, delta) {
    delta.set(this.x, this.from + index);
    return true;
  }
  notify(index) {
    this.log.push(`neighbour ${index}`);
  }
}

describe('the protocol', () => {
  test("the order of the calls on a user's metaheuristic", () => {
    const { x, solver, solution } = line([5, 4, 3, 6, 1], 0);
    const log = [];
    const result = localSearch(solver, {
      initial: solution.solution,
      neighbourhood: new Higher(x, log),
      metaHeuristic: new Recorder(x, log, { unchecked: [1, 4], untested: [2] }),
      subgoal: () => void log.push('subgoal'),
    });
    expect(log).toEqual([
      ...['start 0', 'check 1', 'check 2', 'test 2', 'check 3', 'test 3', 'subgoal', 'test 3'],
      ...['neighbour 2', 'notify 0 to 3 by 3', 'start 3', 'check 4', 'complete'],
    ]);
    expect(result).toMatchObject({ status: 'feasible', objective: 5, stoppedBy: 'stagnation' });
  });

  test('best-accept propagates only the cheapest survivor', () => {
    const { x, solution, run } = line([5, 4, 2, 3, 1], 0);
    const log = [];
    const metaHeuristic = new Recorder(x, log, { untested: [4] });
    expect(run(singleMove(solution, new Higher(x), { metaHeuristic, selector: 'best' }))).toBe(2);
    expect(log.filter((call) => call.startsWith('test'))).toEqual(['test 4', 'test 2', 'test 2']);
  });

  test('best-accept where only the engine knows the cost', () => {
    const model = new Model();
    const [x, cost] = model.intVars(2, 0, 5);
    model.add(cost.ge(x.minus(3).abs())).minimize(cost);
    const solution = new WorkingSolution(new Solution(model, [0, 3]), [x]);
    solverOf(model).solve({ goal: singleMove(solution, new Higher(x), { selector: 'best' }) });
    expect(solution.solution.toArray()).toEqual([3, 0]);
  });

  test('a failed move leaves the solution as it was', () => {
    const { x, solution, run } = line([1, 2, 3], 0);
    expect(run(singleMove(solution, new Higher(x)))).toBeUndefined();
    expect(run(restoreSolution(solution))).toBe(0);
  });

  test('what start adds holds for that move alone', () => {
    const { x, solution, run } = line([9, 8, 7, 6], 0);
    const metaHeuristic = new (class extends MetaHeuristic {
      start = (solver) => solver.add(x.ne(1));
    })();
    expect(run(singleMove(solution, new Higher(x), { metaHeuristic }))).toBe(2);
    expect(run(x.eq(1))).toBe(1);
  });

  test('a move can be put together from its goals', () => {
    const { model, x, solution, run } = line([5, 4, 2, 3, 7], 0);
    const log = [];
    const [improve, moves, atDelta] = [new Improve(), new Higher(x, log), new SolutionDelta(model)];
    const scan = scanNHood(solution, moves, { check: improve.getDeltaCheck(), atDelta });
    const choice = Goal.and(scan, testMove(improve)).minimize(solution.costExpression);
    run(
      Goal.and(
        startMove(improve, solution),
        choice,
        notifyMove(moves, atDelta),
        notifyMove(improve),
        storeSolution(solution),
      ),
    );
    expect([solution.value(x), solution.cost, log]).toEqual([2, 2, ['neighbour 1']]);
  });

  test('scanDeltas has a leaf for each feasible delta', () => {
    const { model, x, solver, solution } = line([5, 4, 2, 3], 0);
    const deltas = [3, 9, 1].map((value) => new SolutionDelta(model).set(x, value));
    const leaves = [...solver.solutions({ goal: scanDeltas(solution, deltas) })];
    expect(leaves.map((leaf) => leaf.value(x))).toEqual([3, 1]);
  });
});

describe('plus and end', () => {
  test('both must accept, both are told, and either ends the search', () => {
    const { x, solution, run } = line([5, 4, 3, 2], 0);
    const [a, b] = [[], []];
    const both = new Recorder(x, a, { unchecked: [1] }).plus(
      new Recorder(x, b, { untested: [2], ends: false }),
    );
    expect(run(singleMove(solution, new Higher(x), { metaHeuristic: both }))).toBe(3);
    expect(both.complete()).toBe(true);
    both.reset();
    for (const log of [a, b])
      expect(log.slice(-3)).toEqual(['notify 0 to 3 by 3', 'complete', 'reset']);
  });

  test('end is deep by default, and later use throws', () => {
    const [a, b] = [new Recorder(undefined, []).setName('mine').setObject(7), new Improve()];
    const shallow = a.plus(b);
    shallow.end(false);
    expect(() => shallow.complete()).toThrow('has been ended');
    expect([a.getName(), a.getObject(), b.complete()]).toEqual(['mine', 7, true]);
    a.plus(b).end();
    expect(() => a.complete()).toThrow('the metaheuristic "mine" has been ended');
    expect(() => b.getName()).toThrow('has been ended');
  });
});

describe('tabu search', () => {
  function walk(costs, start, options, moves) {
    const { x, solution, run } = line(costs, start);
    const metaHeuristic = new TabuSearch(options);
    const move = singleMove(solution, neighbourhoods.changeValue([x], 1), {
      metaHeuristic,
      selector: 'best',
    });
    return range(moves).map(() => run(move) ?? metaHeuristic.complete());
  }

  test('the forbid tenure keeps it from going back, and complete ages the lists', () => {
    expect(walk([1, 2, 3], 0, { forbidTenure: 2 }, 5)).toEqual([1, 2, false, false, 1]);
    expect(walk([1, 2, 3], 0, { forbidTenure: 0 }, 3)).toEqual([1, 0, 1]);
    expect(walk([1], 0, {}, 1)).toEqual([true]);
  });

  test('the keep tenure holds an assignment, unless the best cost is beaten', () => {
    const options = { forbidTenure: 0, keepTenure: 1 };
    expect(walk([1, 2, 3], 0, options, 3)).toEqual([1, false, 0]);
    expect(walk([1, 2, 0], 0, options, 2)).toEqual([1, 2]);
  });
});

test('annealing accepts a worsening with probability exp(-d/T), cools and reheats', () => {
  const { model, x, solution } = line([0, 10], 0);
  const annealing = new SimulatedAnnealing({ temperature: 10, cooling: 0.5, reheating: 3 });
  const delta = new SolutionDelta(model).set(x, 1);
  const passes = range(5000).filter(
    () => annealing.start(undefined, solution) && annealing.isFeasible(undefined, delta),
  );
  expect(passes.length / 5000).toBeCloseTo(Math.exp(-1), 1);
  annealing.notify();
  expect([annealing.complete(), annealing.temperature]).toEqual([false, 15]);
  annealing.reset();
  expect(annealing.temperature).toBe(10);
});
