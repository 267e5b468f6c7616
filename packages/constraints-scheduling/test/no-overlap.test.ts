import { noOverlap } from '@tutti-cp/concert';
import { between } from '@tutti-cp/solver/testing';
import { describe, test } from 'vitest';
import { checkerAt } from './checker.js';
import { LEVELS, oddTasks, padding, rigidTasks } from './random-tasks.js';

describe.each(LEVELS)('noOverlap at level %s', (filterLevel) => {
  const check = checkerAt(filterLevel);

  test('fixed durations in tight windows', () => {
    check(25, {}, (model, random) => noOverlap(rigidTasks(model, random, 5, 9)));
  });

  test('optional tasks and variable durations, strict or not', () => {
    check(30, {}, (model, random) =>
      noOverlap(oddTasks(model, random, between(random, 0, 4)), { strict: random.below(2) === 0 }),
    );
  });

  test('set-up times, under logical operators too', () => {
    check(10, { logical: true }, (model, random) => {
      const tasks = oddTasks(model, random, 3);
      const setups = tasks.map(() => tasks.map(() => between(random, 0, 2)));
      return noOverlap(tasks, { strict: random.below(2) === 0, setups });
    });
  });

  test('a resource too large for pairs', () => {
    check(12, {}, (model, random) => {
      const tasks = random.below(3) ? oddTasks(model, random, 3) : rigidTasks(model, random, 4, 6);
      return noOverlap([...tasks, ...padding(121)], { strict: random.below(2) === 0 });
    });
  });
});
