import { Model } from '@tutti-cp/concert';
import { Random, searchMethods } from '@tutti-cp/solver';
import { runSteps } from '@tutti-cp/solver/orchestration';
import { describe, expect, test } from 'vitest';
import { FragmentChoice } from '../src/large/fragment-choice.js';
import { Orders } from '../src/large/orders.js';
import { Pins } from '../src/large/fragment.js';
import { largeMethod } from '../src/methods/large-method.js';
import { localMethod } from '../src/methods/local-method.js';
import { Pinning } from '../src/methods/pinning.js';
import {
  jobShop,
  knapsack,
  optimumOf,
  orienteering,
  range,
  salesman,
  solverOf,
  vehicles,
} from './models.js';

/** Solves with most work on the method, awake from the start, and counts how its episodes end. */
function solveWith(method, model) {
  const ends = [];
  const start = (context) => {
    let sleep = 0;
    const episodes = method.start({ ...context, work: () => context.work() + sleep });
    sleep = 1e9;
    return () => {
      const episode = episodes();
      return episode && { ...episode, ended: (end) => (ends.push(end), episode.ended(end)) };
    };
  };
  const plugin = {
    name: 'awake',
    apiVersion: 1,
    extensions: [searchMethods.of({ name: 'awake', start })],
  };
  const result = solverOf(model, plugin).solve({
    methods: ['awake'],
    tuning: { shares: { awake: 20 } },
  });
  return { result, ends };
}

function withHiddenConstraint() {
  const made = salesman(12, 4, 40);
  const slack = made.model.intVar(0, 3);
  made.model.add(made.next[2].plus(made.next[5]).plus(made.next[8]).plus(slack.times(slack)).eq(5));
  return made;
}

describe.each([
  [
    'lns',
    largeMethod,
    [() => knapsack(25), () => jobShop(8, 6), () => vehicles(9), withHiddenConstraint],
  ],
  [
    'local',
    localMethod,
    [() => jobShop(8, 6), () => vehicles(9), () => orienteering(14), withHiddenConstraint],
  ],
])('%s', (_, method, makers) => {
  test('finds solutions, and loses no proof', () => {
    const all = makers.flatMap((make) => {
      const { result, ends } = solveWith(method, make().model);
      expect(result).toMatchObject({ status: 'optimal', objective: optimumOf(make().model) });
      return ends;
    });
    expect(all).toContain('solution');
  });
});

test.each([
  ['a tour', salesman(30)],
  ['a shop', jobShop(6, 5)],
])(
  'fragments of %s contain the solution, grow when refuted and shrink when hard',
  (_, { model }) => {
    const { solution } = solverOf(model).solve({ solutionLimit: 1 });
    const [values, orders] = [solution.toArray(), new Orders(model)];
    const fragments = runSteps(FragmentChoice.of(model, [], new Random(1), orders));
    const valueAt = (index) => values[index] ?? Number(solution.value(orders.statement(index)));
    const pinnedAfter = (end) =>
      range(400)
        .map(() => {
          fragments.prepare();
          const { variables, mins, maxes } = fragments.next(values)[0];
          expect(
            variables.every((index, i) => mins[i] <= valueAt(index) && valueAt(index) <= maxes[i]),
          ).toBe(true);
          fragments.learn(end, 1000);
          return variables.length;
        })
        .slice(-10);
    expect(Math.min(...pinnedAfter('failures'))).toBeGreaterThan(20);
    pinnedAfter('abandoned');
    pinnedAfter('abandoned');
    expect(Math.max(...pinnedAfter('abandoned'))).toBeLessThan(15);
  },
);

test('an alias of a Boolean can be pinned to another value than in an earlier episode', () => {
  const model = new Model();
  const [flag, other] = model.boolVars(2);
  const alias = model.intVar(0, 1);
  model.add(alias.eq(flag)).minimize(model.intVar(0, 5).plus(other));
  const held = [];
  const start = ({ extraction }) => {
    const pinning = new Pinning(extraction);
    const values = [0, 1];
    return () => {
      const value = values.shift();
      if (value === undefined) return undefined;
      const pins = new Pins();
      for (const { index } of [flag, alias]) pins.add(index, value, value);
      pinning.begin(pins, new Pins());
      const decide = (store, decision) => {
        if (pinning.decide(store, decision)) return true;
        held.push(extraction.view(alias).min());
        return decision.abandon();
      };
      return { brancher: { decide }, failures: 1 };
    };
  };
  const extensions = [searchMethods.of({ name: 'pins', start })];
  solverOf(model, { name: 'pins', apiVersion: 1, extensions }).solve({
    hint: model.variables.map((variable) => [variable, variable.domain.max]),
    tuning: { shares: { pins: 1e6, bound: 0, cores: 0 } },
  });
  expect(held).toEqual([0, 1]);
});
