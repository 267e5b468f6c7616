import { Random, Solver } from '@tutti-cp/all';
import { expect, test } from 'vitest';
import { onWorkClock } from '../../constraints-graph/test/work-clock.js';
import { readProblem } from '../src/index.js';

test('the most points that a circuit is made for get a tour within the time limit', async () => {
  const random = new Random(1);
  const rows = Array.from(
    { length: 2048 },
    (_, i) => `S${i},${random.below(1e5)},${random.below(1e5)}`,
  );
  const problem = await readProblem(
    'points.csv',
    Buffer.from(`name,x,y\n${rows.join('\n')}\n`),
    {},
  );
  const solver = new Solver(problem.model);
  problem.configure?.(solver);
  // On this clock a second is a million units of work.
  const { solution, stoppedBy, statistics } = onWorkClock(() =>
    solver.solve({ timeLimitSeconds: 8 }),
  );
  expect(stoppedBy).toBe('time');
  expect(statistics.seconds).toBeLessThan(8.5);
  expect(problem.check(solution)).toBeUndefined();
});
