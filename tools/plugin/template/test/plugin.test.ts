import { between, checkConstraint, smallVariables } from '@tutti-cp/solver/testing';
import { expect, test } from 'vitest';
import { myConstraint, myConstraintPlugin } from '../src/index.js';

test('pruning and reasons agree with brute force', () => {
  const counts = checkConstraint(
    (model, random) => myConstraint(smallVariables(model, random, between(random, 0, 4))),
    {
      plugins: [myConstraintPlugin],
    },
  );
  expect(counts.reasons).toBeGreaterThan(0);
});
