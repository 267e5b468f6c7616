import { noOverlap } from '@tutti-cp/concert';
import { between, checkConstraint, type Build, type CheckOptions } from '@tutti-cp/solver/testing';
import { describe, expect, test } from 'vitest';
import { scheduling } from '../src/index.js';
import { EFFORT, LEVELS, oddTasks, padding, rigidTasks } from './random-tasks.js';

describe.each(LEVELS)('noOverlap at level %s', (filterLevel) => {
  function check(instances: number, options: CheckOptions, build: Build) {
    const seed = 10_000 * LEVELS.indexOf(filterLevel);
    const counts = checkConstraint(build, {
      plugins: [scheduling],
      filterLevel,
      seed,
      instances: instances * EFFORT,
      logical: false,
      ...options,
    });
    expect(counts.solutions).toBeGreaterThan(0);
    expect(counts.reasons).toBeGreaterThan(0);
  }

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
