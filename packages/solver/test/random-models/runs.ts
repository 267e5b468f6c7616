/** How much the property tests try. `TUTTI_TEST_SCALE=100 TUTTI_TEST_SEED=7` makes a long run. */
import { Random } from '@tutti-cp/solver';
import { checkConstraint } from '@tutti-cp/solver/testing';
import { expect } from 'vitest';

const SCALE = Number(process.env.TUTTI_TEST_SCALE ?? 1);
const FIRST_SEED = Number(process.env.TUTTI_TEST_SEED ?? 0) * 1e6;

/** `checkConstraint`, which must have met some solutions and some reasons. */
export function check(build, { instances = 8, ...options } = {}) {
  const counts = checkConstraint(build, {
    ...options,
    seed: FIRST_SEED,
    instances: Math.ceil(instances * SCALE),
  });
  expect(counts.solutions).toBeGreaterThan(0);
  expect(counts.reasons).toBeGreaterThan(0);
}

/** Calls `test` with a fresh source of chance for each of `count` seeds. */
export function forSeeds(count, test) {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + count * SCALE; seed++) {
    try {
      test(new Random(seed), seed);
    } catch (error) {
      error.message = `seed ${seed}: ${error.message}`;
      throw error;
    }
  }
}
