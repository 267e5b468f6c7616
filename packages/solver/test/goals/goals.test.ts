import { Model, sum } from '@tutti-cp/concert';
import { Goal, Solver, dichotomize, generate, instantiate } from '@tutti-cp/solver';
import { describe, expect, test } from 'vitest';
import { bruteForce, keys, least, pigeons, queens, seeds, smallModel } from '../search/models.js';

const free = (count, max) => {
  const model = new Model();
  return { model, x: model.intVars(count, 0, max) };
};
const visits = (model, options) =>
  [...new Solver(model).solutions(options)].map((each) => each.toArray().join(''));

describe('choice points', () => {
  test('goals run from a stack, and an alternative runs on backtracking', () => {
    const log = [];
    const say = (word) => () => void log.push(word);
    const goal = Goal.and(
      say('a'),
      Goal.or(Goal.and(say('b'), Goal.fail(), say('never')), say('c')),
      say('d'),
    );
    expect(new Solver(new Model()).solve({ goal }).status).toBe('feasible');
    expect(log).toEqual(['a', 'b', 'c', 'd']);
  });

  test('fail with a label goes back to the latest choice point that has it', () => {
    const { model, x } = free(3, 1);
    const pick = (each, label) => Goal.or(each.eq(0), each.eq(1), label);
    const escape = (context) => context.variable(x[1]).value() === 1 || context.fail('here');
    const goal = Goal.and(pick(x[0], 'here'), pick(x[1], 'here'), pick(x[2]), escape);
    expect(visits(model, { goal })).toEqual(['010', '011', '110', '111']);
    expect(visits(model, { goal: Goal.and(pick(x[0]), Goal.fail('nowhere')) })).toEqual([]);
  });

  test('changes in a goal propagate at once, and are undone on backtracking', () => {
    const { model, x } = free(2, 9);
    model.add(x[0].lt(x[1]));
    const seen = [];
    const look = (context) => void seen.push(context.variable(x[1]).min());
    const change = (context) => {
      context.variable(x[0]).setMin(4);
      look(context);
      context.add(sum(x).ge(16));
      look(context);
      return false;
    };
    new Solver(model).solve({ goal: Goal.or(change, look) });
    expect(seen).toEqual([5, 8, 1]);
  });

  test('dichotomize halves, and instantiate takes values in order', () => {
    const { model, x } = free(1, 1023);
    expect(new Solver(model).solve({ goal: dichotomize(x[0], 'upper') }).statistics.decisions).toBe(
      10,
    );
    expect(visits(model, { goal: instantiate(x[0], 'max'), solutionLimit: 2 })).toEqual([
      '1023',
      '1022',
    ]);
  });

  test('overlapping alternatives give each solution once', () => {
    const { model, x } = free(1, 3);
    expect(visits(model, { goal: Goal.any([x[0].le(1), x[0].le(2), x[0].eq(0)]) })).toEqual([
      '0',
      '1',
      '2',
    ]);
  });

  test('a million goals deep does not overflow the stack', () => {
    let depth = 0;
    const deeper = () => ++depth === 1e6 || Goal.or(deeper, Goal.fail());
    expect(new Solver(new Model()).solve({ goal: deeper }).statistics.peakDepth).toBe(1e6 - 1);
    let nested = Goal.and();
    for (let i = 0; i < 2e5; i++) nested = Goal.and(nested, Goal.and());
    expect(new Solver(new Model()).solve({ goal: nested }).status).toBe('feasible');
    expect(new Solver(new Model()).solve({ goal: Goal.or(nested, nested) }).status).toBe(
      'feasible',
    );
  });
});

describe('proofs', () => {
  const { model, x } = free(1, 9);
  model.minimize(x[0]);
  const outcome = (goal, options) => {
    const { status, objective, stoppedBy } = new Solver(model).solve({ goal, ...options });
    return [status, objective, stoppedBy];
  };

  test('a goal that may leave solutions out proves nothing, unless it is vouched for', () => {
    expect(outcome(x[0].ge(3))).toEqual(['feasible', 3, 'goal']);
    expect(outcome((context) => context.variable(x[0]).setMin(3))).toEqual(['feasible', 3, 'goal']);
    expect(outcome(Goal.fail())).toEqual(['unknown', undefined, 'goal']);
    expect(outcome(instantiate(x[0], 'max').firstSolution())).toEqual(['feasible', 9, 'goal']);
    expect(outcome(Goal.or(x[0].ge(5), x[0].eq(2)))).toEqual(['feasible', 2, 'goal']);
    expect(outcome(x[0].ge(3), { goalIsComplete: true })).toEqual(['optimal', 3, undefined]);
  });

  test('a choice between opposites keeps the proof', () => {
    const odd = x[0].mod(2).eq(1);
    for (const goal of [Goal.or(x[0].ge(5), x[0].le(4)), Goal.or(odd, odd.not())]) {
      expect(outcome(goal)).toEqual(['optimal', 0, undefined]);
    }
  });
});

describe('limits and selectors', () => {
  test('a subgoal that passes its limit fails, and the search goes on outside it', () => {
    for (const limits of [
      { failureLimit: 20 },
      { choicePointLimit: 20 },
      { timeLimitSeconds: 0 },
    ]) {
      const { model, x } = pigeons(9);
      let escaped = false;
      const goal = Goal.or(generate(x).limit(limits), () => !(escaped = true));
      const { stoppedBy, statistics } = new Solver(model).solve({ goal });
      expect([escaped, stoppedBy]).toEqual([true, 'goal']);
      expect(statistics.failures).toBeLessThanOrEqual(22);
    }
  });

  test('firstSolution drops the alternatives of its subgoal alone', () => {
    const { model, x } = free(3, 1);
    const goal = Goal.and(
      instantiate(x[0]),
      instantiate(x[1], 'max').firstSolution(),
      instantiate(x[2]),
    );
    expect(visits(model, { goal })).toEqual(['010', '011', '110', '111']);
  });

  test.each(['depthFirst', 'limitedDiscrepancy'])(
    'minimize keeps the best leaf of its subgoal, under %s',
    (order) => {
      for (const seed of seeds(50)) {
        const { model, x, terms } = smallModel(seed, 4);
        const extra = model.intVar(0, 2);
        const cost = terms(3);
        const all = bruteForce(model);
        const best = generate(x, {
          chooseVariable: 'smallestDomain',
          chooseValue: 'random',
        }).minimize(cost);
        const found = [
          ...new Solver(model).solutions({ goal: Goal.and(instantiate(x[0]), best), order }),
        ];
        const expected = [...new Set(all.map((each) => each.value(x[0])))].flatMap((first) =>
          [0, 1, 2].map((last) =>
            [
              first,
              least(
                all.filter((each) => each.value(x[0]) === first),
                cost,
              ),
              last,
            ].join(),
          ),
        );
        expect(keys(found, [x[0], cost, extra])).toEqual(expected.sort());
      }
    },
  );

  test('selectors nest', () => {
    const { model, x } = free(2, 5);
    model.add(sum(x).ge(7));
    const inner = instantiate(x[1], 'max').minimize(x[1]);
    const goal = Goal.and(instantiate(x[0]), inner).minimize(x[0].plus(x[1].times(2)));
    expect(visits(model, { goal })).toEqual(['52']);
  });

  test('a nested solve stays at its leaf or restores, and a failed one changes nothing', () => {
    const { model, rows } = queens(6);
    const log = [];
    const goal = (context) => {
      const size = () => context.variable(rows[5]).size();
      log.push(context.solve(generate(rows), { restore: true }), size());
      log.push(context.solve(Goal.and(rows[0].eq(0), generate(rows))), size());
      log.push(context.solve(generate(rows, { chooseValue: 'max' })), size());
    };
    expect(visits(model, { goal })).toEqual(['420531']);
    expect(log).toEqual([true, 6, false, 6, true, 1]);
  });

  test('the time limit holds inside a nested solve', () => {
    const { model, x } = pigeons(14);
    const goal = (context) => context.solve(generate(x));
    const result = new Solver(model).solve({ goal, timeLimitSeconds: 0.1, goalIsComplete: true });
    expect(result).toMatchObject({ status: 'unknown', stoppedBy: 'time' });
  });
});

describe('orders', () => {
  const { model, x } = free(3, 1);
  const goal = generate(x);
  const ones = (leaf) => leaf.replaceAll('0', '').length;

  test('each visits the leaves as its rule says', () => {
    expect(visits(model, { goal, order: 'limitedDiscrepancy' }).map(ones)).toEqual([
      0, 1, 1, 1, 2, 2, 2, 3,
    ]);
    const lastOnes = visits(model, { goal, order: 'depthBoundedDiscrepancy' }).map((leaf) =>
      leaf.lastIndexOf('1'),
    );
    expect(lastOnes).toEqual([-1, 0, 1, 1, 2, 2, 2, 2]);
    const cost = x[0].times(-5).plus(x[1].times(2));
    const byCost = visits(model, { goal, order: { bestFirst: cost } });
    expect(byCost.map((leaf) => leaf.slice(0, 2))).toEqual([
      '10',
      '10',
      '11',
      '11',
      '00',
      '00',
      '01',
      '01',
    ]);
  });

  test.each(['limitedDiscrepancy', 'depthBoundedDiscrepancy', 'bestFirst'])(
    '%s is complete',
    (order) => {
      for (const seed of seeds(30)) {
        const { model, x, terms } = smallModel(seed);
        const all = bruteForce(model);
        const cost = terms(4);
        const label = (context) => {
          const [open] = x
            .filter((each) => !context.variable(each).isFixed())
            .sort((a, b) => context.variable(a).size() - context.variable(b).size());
          const value = open && context.variable(open).max();
          return !open || Goal.and(Goal.or(open.eq(value), open.ne(value)), label);
        };
        const random = () =>
          generate([x[0].plus(x[1]), ...x], { chooseVariable: 'random', chooseValue: 'random' });
        const goal = seed % 2 ? label : random;
        const listing = order === 'bestFirst' ? { bestFirst: cost } : order;
        expect(keys(new Solver(model).solutions({ goal, order: listing }))).toEqual(keys(all));
        const result = new Solver(model.minimize(cost)).solve({ goal, order });
        expect([result.objective, result.stoppedBy]).toEqual([least(all, cost), undefined]);
      }
    },
  );

  test('a goal that does not repeat itself is reported', () => {
    let runs = 0;
    const fickle = Goal.and(instantiate(x[0]), () => ++runs < 3, generate(x));
    expect(() => visits(model, { goal: fickle, order: 'limitedDiscrepancy' })).toThrow(/run again/);
  });
});
