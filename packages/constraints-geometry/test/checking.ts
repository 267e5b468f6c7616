import { checkConstraint } from '@tutti-cp/solver/testing';
import { expect } from 'vitest';
import { geometry } from '../src/index.js';

/** For a longer hunt: `EFFORT=20 npx vitest run packages/constraints-geometry`. */
const EFFORT = Number(process.env.EFFORT ?? 1);

export function check(build, instances, options = {}) {
  const counts = checkConstraint(build, {
    plugins: [geometry],
    instances: instances * EFFORT,
    ...options,
  });
  expect(counts.solutions).toBeGreaterThan(0);
  expect(counts.reasons).toBeGreaterThan(0);
}

/** Most boxes must be inside; the others may be. */
export function fill(model, random, { container, boxes }) {
  for (const box of boxes) {
    const inside = container.contains(box);
    model.add(random.below(3) === 0 ? inside.or(inside.not()) : inside);
  }

  return container.getNotOverlapConstraint();
}
