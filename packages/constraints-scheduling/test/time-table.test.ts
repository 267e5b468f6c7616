import { cumulative, kinds } from '@tutti-cp/concert';
import { type Plugin, TRUE, extractConstraint } from '@tutti-cp/solver';
import { between, checkConstraint } from '@tutti-cp/solver/testing';
import { expect, test } from 'vitest';
import { type Pace, TimeTable } from '../src/time-table/time-table.js';
import { extractActivity } from '../src/tasks/activity.js';
import { EFFORT, oddTasks, rigidTasks, smallAmount } from './random-tasks.js';

/** The time-table alone, at a pace that otherwise only large resources get. */
function timeTableAt(pace: Pace): Plugin {
  const extractor = extractConstraint(kinds.cumulative, {
    post(extraction, args) {
      const { store } = extraction;
      const capacity = extraction.variable(args.capacity);
      const activities = args.tasks.map((task, i) =>
        extractActivity(extraction, task, { demand: args.demands[i], guard: TRUE, strict: false }),
      );
      for (const { demand, presence } of activities) {
        store.addDifference(demand.variable, 0, capacity, presence);
      }
      extraction.inSteps(TimeTable.post(store, activities, capacity, pace));
    },
  });
  return { name: pace, apiVersion: 1, extensions: [extractor] };
}

test.each<Pace>(['jumps', 'thrifty'])('the time-table at the pace %s', (pace) => {
  const counts = checkConstraint(
    (model, random) => {
      const tasks = random.below(3) ? oddTasks(model, random, 4) : rigidTasks(model, random, 4, 2);
      const demands = tasks.map((_, i) => (i ? between(random, 1, 2) : smallAmount(model, random)));
      return cumulative(tasks, demands, random.below(3) ? 2 : model.intVar(2, 3));
    },
    { plugins: [timeTableAt(pace)], instances: 40 * EFFORT, logical: false },
  );
  expect(counts.solutions).toBeGreaterThan(0);
  expect(counts.reasons).toBeGreaterThan(200);
});
