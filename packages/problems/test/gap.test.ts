import { expect, test } from 'vitest';
import { gapText } from '../src/index.js';

test.each([
  [0, 0, '0%'],
  [0, 5, '100.00%'],
  [-8, -10, '20.00%'],
  [1e9, 1e9 - 1, '0.01%'],
])('the gap from %i to %i is %s', (best, bound, gap) => {
  expect(gapText(best, bound)).toBe(gap);
});
