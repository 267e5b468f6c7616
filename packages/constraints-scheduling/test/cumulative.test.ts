import { MAX_VALUE, cumulative, noOverlap } from '@tutti-cp/concert';
import { between } from '@tutti-cp/solver/testing';
import { describe, test } from 'vitest';
import { checkerAt } from './checker.js';
import { LEVELS, oddTasks, rigidTasks, smallAmount } from './random-tasks.js';

describe.each(LEVELS)('cumulative at level %s', (filterLevel) => {
  const check = checkerAt(filterLevel);

  test('fixed durations and demands', () => {
    check(15, {}, (model, random) => {
      const tasks = rigidTasks(model, random, 5, 2);
      return cumulative(
        tasks,
        tasks.map(() => between(random, 1, 3)),
        between(random, 3, 4),
      );
    });
  });

  test('optional tasks and variable durations, demands and capacity', () => {
    check(18, {}, (model, random) => {
      const tasks = oddTasks(model, random, between(random, 2, 3));
      const demands = tasks.map((_, i) =>
        i < 2 && random.below(2) ? smallAmount(model, random) : between(random, 0, 2),
      );
      return cumulative(
        tasks,
        demands,
        random.below(3) ? between(random, 2, 3) : model.intVar(1, 3),
      );
    });
  });

  test('optional and elastic tasks where energy is short', () => {
    check(6, {}, (model, random) => {
      const tasks = [0, 1, 2, 3, 4].map((i) => ({
        start: model.intVar(between(random, 0, 1), i < 2 ? 4 : 2),
        duration: i === 0 ? model.intVar(1, 3) : between(random, 1, 3),
        presence: i < 3 && random.below(3) === 0 ? model.boolVar() : undefined,
      }));
      const demands = tasks.map((_, i) => (i === 1 ? model.intVar(1, 2) : between(random, 1, 2)));
      return cumulative(tasks, demands, between(random, 2, 3));
    });
  });

  test('under logical operators', () => {
    check(8, { logical: true }, (model, random) => {
      const tasks = oddTasks(model, random, between(random, 0, 3));
      const demands = tasks.map((_, i) => (i ? between(random, 1, 2) : smallAmount(model, random)));
      return cumulative(tasks, demands, model.intVar([-1, 2, 3]));
    });
  });

  test('resources that share tasks', () => {
    check(10, {}, (model, random) => {
      const tasks = random.below(2) ? oddTasks(model, random, 4) : rigidTasks(model, random, 4, 4);
      const resource = () =>
        cumulative(
          tasks,
          tasks.map(() => between(random, 0, 3)),
          3,
        );
      return [resource(), resource(), noOverlap(tasks.slice(2))];
    });
  });

  test('tasks of variable duration that may end beyond the range of a variable', () => {
    check(6, {}, (model, random) => {
      const tasks = [0, 1, 2].map(() => ({
        start: model.intVar(MAX_VALUE - between(random, 1, 3), MAX_VALUE),
        duration: model.intVar(between(random, 0, 1), between(random, 2, 3)),
      }));
      return random.below(3) ? cumulative(tasks, [1, 1, 2], 2) : noOverlap(tasks);
    });
  });

  test('a task that lasts as long as it starts late, beyond the range of a variable', () => {
    check(2, {}, (model) => {
      const [start, other] = model.intVars(2, MAX_VALUE - 3, MAX_VALUE);
      return noOverlap([
        { start, duration: start },
        { start: other, duration: 2 },
      ]);
    });
  });

  test('short tasks that jump over long ones, however far', () => {
    check(8, {}, (model, random) => {
      const unit = random.below(2) ? 7 : 200_000_000;
      const start = () => model.intVar([0, 1, 2, 3].map((i) => i * unit + between(random, 0, 2)));
      const tasks = [1, 2, unit, 2 * unit, 3 * unit].map((duration) => ({
        start: start(),
        duration,
      }));
      return cumulative(
        tasks,
        tasks.map(() => between(random, 1, 2)),
        3,
      );
    });
  });
});
