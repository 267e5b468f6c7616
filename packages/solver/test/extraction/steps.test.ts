/** `store.inSteps` and `extraction.inSteps`. A slice of 0 seconds pauses at every yield. */
import { Model, defineConstraint, parameter, scalarProduct } from '@tutti-cp/concert';
import { Goal, Solver, extractConstraint, generate } from '@tutti-cp/solver';
import { afterEach, describe, expect, test, vi } from 'vitest';

const distinct = defineConstraint({
  name: 'distinct',
  parameters: { x: parameter.operands },
  holds: ({ x }, value) => new Set(x.map(value)).size === x.length,
});

/** More work than extraction does without putting the rest off. */
const LONG = 10_000;

const extractors = {
  store(extraction, args, log) {
    const scope = args.x.map((each) => extraction.variable(each));
    function* run(store) {
      log.begun++;
      try {
        for (const fixed of scope.filter((each) => store.isFixed(each))) {
          for (const other of scope) {
            if (other !== fixed && !store.remove(other, store.min(fixed))) return false;
            log.step();
            yield 1;
          }
        }
        return true;
      } finally {
        log.ended++;
      }
    }
    extraction.store.post({
      scope,
      post: (store) => scope.forEach((each) => store.onFixed(each)),
      propagate: (store) => store.inSteps(run(store)),
    });
  },

  extraction(extraction, { x }, log) {
    function* row(i) {
      for (let j = 0; j < i; j++) {
        extraction.enforce(x[i].ne(x[j]));
        log.step();
        yield LONG;
      }
    }
    function* rows() {
      for (let i = 0; i < x.length; i++) {
        extraction.inSteps(row(i));
        yield LONG;
      }
    }
    extraction.inSteps(rows());
  },
};

function problem(name, { isOptimised = true, isPosted = true } = {}) {
  const model = new Model();
  const x = model.intVars(5, 0, 4);
  const constraint = distinct.create({ x });
  model.add(x[0].eq(2), isPosted ? constraint : []);
  if (isOptimised) model.maximize(scalarProduct([1, 2, 3, 4, 5], x));
  const log = { begun: 0, ended: 0, steps: 0, step: () => log.steps++ };
  const post = (extraction, args) => extractors[name](extraction, args, log);
  const plugins = [{ name, apiVersion: 1, extensions: [extractConstraint(distinct, { post })] }];
  return { solver: new Solver(model, { plugins }), x, constraint, log };
}

afterEach(() => vi.restoreAllMocks());

describe.each(Object.keys(extractors))('%s.inSteps', (name) => {
  test.each([undefined, 'limitedDiscrepancy'])('pauses change nothing, in order %s', (order) => {
    const course = (seconds) => {
      const { solver, log } = problem(name);
      const search = solver.start({ order });
      const found = [];
      let longest = 0;
      for (let advance; advance !== 'ended';) {
        const before = log.steps;
        advance = search.advance(seconds);
        longest = Math.max(longest, log.steps - before);
        if (advance === 'solution') found.push(search.solution.toArray());
      }
      const { decisions, failures, propagations } = search.end().statistics;
      const { work } = search.workspace.translation.engine.clock;
      return [{ found, decisions, failures, propagations, work, steps: log.steps }, longest];
    };
    const [whole, inOneGo] = course(Infinity);
    expect(inOneGo).toBeGreaterThan(5);
    expect(course(0)).toEqual([whole, 1]);
  });

  test('a search that ends at any pause leaves the solver usable', () => {
    for (let steps = 1; steps <= (name === 'store' ? 40 : 10); steps++) {
      const { solver, log } = problem(name, { isOptimised: false });
      const search = solver.start();
      while (log.steps < steps) search.advance(0);
      expect(search.end().stoppedBy).toBe('abort');
      expect(log.ended).toBe(log.begun);
      expect(solver.count().statistics.solutions).toBe(24);
    }
  });

  test('a time limit holds at a yield', () => {
    const { solver, log } = problem(name);
    vi.spyOn(performance, 'now').mockImplementation(() => 1000 * log.steps);
    const search = solver.start({ timeLimitSeconds: 3 });
    while (search.advance(0) !== 'ended');
    expect([search.end().stoppedBy, log.steps]).toEqual(['time', 3]);
    expect(solver.solve().objective).toBe(37);
  });

  test('works for a constraint that a goal adds', () => {
    const { solver, x, constraint } = problem(name, { isOptimised: false, isPosted: false });
    const goal = Goal.and(constraint, generate(x));
    expect(solver.count({ goal }).statistics.solutions).toBe(24);
  });
});

test('a run that a backtrack drops is closed, and the search goes on', () => {
  for (let steps = 6; steps <= 40; steps++) {
    const { solver, log } = problem('store', { isOptimised: false });
    const search = solver.startShared({ order: 'limitedDiscrepancy' }, true);
    search.explore({ path: [], rank: 0 });
    while (log.steps < steps) search.advance(0);
    expect(log.ended).toBe(log.begun - 1);
    search.explore({ path: [], rank: 0 });
    expect(log.ended).toBe(log.begun);
    while (search.advance() === 'solution');
    expect(search.statistics.solutions).toBe(24);
  }
});
