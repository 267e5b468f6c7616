import { Model, noOverlap } from '@tutti-cp/concert';
import { calendar, cumulativeOverTime, reservoir, sequence } from '@tutti-cp/concert/planning';
import { Random, Solver } from '@tutti-cp/solver';
import { between } from '@tutti-cp/solver/testing';
import { describe, expect, test } from 'vitest';
import { scheduling } from '../src/index.js';
import { sequenceExtractor } from '../src/sequence/sequence.js';
import { checkerAt } from './checker.js';
import { EFFORT, oddTasks, rigidTasks } from './random-tasks.js';

const stretches = (random) =>
  Array.from({ length: random.below(3) }, () => between(random, -1, 7)).map((from) => [
    from,
    from + between(random, 0, 2),
  ]);
const matrix = (random, size) =>
  Array.from({ length: size }, () => Array.from({ length: size }, () => random.below(3)));

/** The same plugin, whose sequences have no literal for each two neighbours. */
const light = { ...scheduling, extensions: scheduling.extensions.with(2, sequenceExtractor(0)) };

describe.each(['basic', 'extended'])('at level %s', (level) => {
  const check = checkerAt(level);

  test('calendar', () => {
    check(40, {}, (model, random) => {
      const tasks = random.below(2)
        ? oddTasks(model, random, 2)
        : [
            {
              start: model.intVar(-1, 8),
              duration: model.intVar(0, 6),
              presence: random.below(2) ? model.boolVar() : undefined,
            },
          ];
      return calendar(tasks, {
        closed: stretches(random),
        breaks: stretches(random),
        work: tasks.map(() => random.below(4)),
      });
    });
  });

  test('a capacity that changes', () => {
    check(8, {}, (model, random) => {
      const steps = [-1, 2, 4, 7].map((time) => [time, between(random, 1, 3)]);
      return cumulativeOverTime(rigidTasks(model, random, 3, 2), [1, 2, 1], steps);
    });
  });

  test('reservoir', () => {
    check(25, {}, (model, random) => {
      const changes = oddTasks(model, random, between(random, 2, 4)).map(({ start, presence }) => ({
        at: start,
        presence,
        amount: between(random, -3, 3),
      }));
      return reservoir(changes, {
        initial: between(random, 0, 2),
        min: -random.below(2),
        ...(random.below(2) && { max: 3 }),
      });
    });
  });

  test.each([
    ['with', scheduling],
    ['without', light],
  ])('sequence %s literals for neighbours', (_, plugin) => {
    check(12, { plugins: [plugin] }, (model, random) => {
      const tasks = random.below(2) ? oddTasks(model, random, 2) : rigidTasks(model, random, 2, 2);
      const options = {
        setups: matrix(random, 3),
        ...(random.below(2) && { costs: matrix(random, 3) }),
        ...(random.below(2) && { initial: 2 }),
      };
      sequence(model, tasks, options);
      const [constraint] = model.constraints;
      model.remove(constraint);
      return constraint;
    });
  });

  test('a machine with many options', () => {
    check(12, {}, (model, random) => {
      const idle = model.boolVar();
      const padding = Array.from({ length: 60 }, (_, i) => ({
        start: 100 + i,
        duration: 1,
        presence: idle,
      }));
      return noOverlap([
        ...(random.below(2) ? oddTasks(model, random, 3) : rigidTasks(model, random, 4, 3)),
        ...padding,
      ]);
    });
  });
});

function* orders(items) {
  if (items.length === 0) yield [];
  for (const [i, item] of items.entries())
    for (const rest of orders(items.toSpliced(i, 1))) yield [item, ...rest];
}

test.each([
  ['with', scheduling, 5],
  ['without', light, 3],
])('a sequence %s literals has the best of all orders', (_, plugin, length) => {
  for (let seed = 0; seed < 25 * EFFORT; seed++) {
    const random = new Random(seed);
    const model = new Model();
    const tasks = Array.from({ length }, (_, i) => ({
      start: model.intVar(random.below(6), between(random, 8, 6 * length)),
      duration: between(random, 1, 3),
      presence: i < 2 ? model.boolVar() : undefined,
    }));
    // Set-ups need not obey the triangle inequality, so an optional task may pay its way.
    const [setups, costs] = [0, 1].map(() =>
      matrix(random, 6).map((row) => row.map((each) => each ** 3)),
    );
    const machine = sequence(model, tasks, { setups, costs, initial: 5 });
    model.minimize(
      machine.setupCost.plus(tasks[2].start).plus(machine.position(1)).plus(machine.last),
    );
    let best = Infinity;
    for (const order of [[], [0], [1], [0, 1]].flatMap((some) => [
      ...orders([...some, 2, 3, 4].filter((task) => task < length)),
    ])) {
      let [time, last, cost] = [0, 5, order.indexOf(1) + order.at(-1)];
      for (const task of order) {
        const {
          start: { domain },
          duration,
        } = tasks[task];
        const start = Math.max(domain.min, time + setups[last][task]);
        cost += start > domain.max ? Infinity : costs[last][task] + (task === 2 ? start : 0);
        [time, last] = [start + duration, task];
      }
      best = Math.min(best, cost);
    }
    expect(
      new Solver(model, { plugins: [plugin] }).solve().objective ?? Infinity,
      `seed ${seed}`,
    ).toBe(best);
  }
});
