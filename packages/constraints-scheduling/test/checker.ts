import type { FilterLevel } from '@tutti-cp/solver';
import { type Build, type CheckOptions, checkConstraint } from '@tutti-cp/solver/testing';
import { expect } from 'vitest';
import { scheduling } from '../src/index.js';
import { EFFORT, LEVELS } from './random-tasks.js';

/** Checks pruning and reasons against brute force, on other instances at each level. */
export function checkerAt(filterLevel: FilterLevel) {
  return (instances: number, options: CheckOptions, build: Build) => {
    const counts = checkConstraint(build, {
      plugins: [scheduling],
      filterLevel,
      seed: 10_000 * LEVELS.indexOf(filterLevel),
      instances: instances * EFFORT,
      logical: false,
      ...options,
    });
    expect(counts.solutions).toBeGreaterThan(0);
    expect(counts.reasons).toBeGreaterThan(0);
  };
}
