import type { Model, Operand, Task } from '@tutti-cp/concert';
import type { FilterLevel, Random } from '@tutti-cp/solver';
import { between } from '@tutti-cp/solver/testing';

export const LEVELS: FilterLevel[] = ['low', 'basic', 'medium', 'extended'];

/** More instances, for a long run by hand: `EFFORT=50 npx vitest run …`. */
export const EFFORT = Number(process.env.EFFORT ?? 1);

/** Fixed durations, and windows tight enough for the rules on sets to have work. */
export function rigidTasks(model: Model, random: Random, count: number, horizon: number): Task[] {
  return Array.from({ length: count }, () => {
    const first = between(random, 0, horizon);
    return {
      start: model.intVar(first, first + between(random, 2, 6)),
      duration: between(random, 1, 4),
    };
  });
}

/** Starts that are shared, scaled or have holes; durations that vary or are 0; optional tasks. */
export function oddTasks(model: Model, random: Random, count: number): Task[] {
  const tasks: Task[] = [];
  let spare = 4;
  const chance = (odds: number) => random.below(odds) === 0;
  while (tasks.length < count) {
    const first = between(random, -2, 2);
    let start: Operand;
    if (tasks.length > 0 && chance(10)) start = tasks[0].start;
    else if (chance(9)) start = first;
    else if (chance(11))
      start = model
        .intVar(-1, 1)
        .times(chance(2) ? 2 : -1)
        .plus(first);
    else if (chance(8)) start = model.intVar([first, first + 2, first + 5]);
    else start = model.intVar(first, first + between(random, 1, 3));

    let duration: Operand = between(random, 0, 3);
    if (chance(20)) duration = start;
    else if (chance(3) && spare-- > 0) duration = smallAmount(model, random);
    const presence = chance(3) && spare-- > 0 ? model.boolVar() : undefined;
    tasks.push({ start, duration, presence: chance(12) ? tasks[0]?.presence?.not() : presence });
  }
  return tasks;
}

export function smallAmount(model: Model, random: Random): Operand {
  const least = between(random, -1, 2);
  if (random.below(4) === 0) return model.intVar([0, between(random, 1, 3)]);
  return model.intVar(least, least + between(random, 1, 2));
}

/** Tasks that are out of everyone's way, and make a resource large. */
export function padding(count: number): Task[] {
  return Array.from({ length: count }, (_, i) => ({ start: 100 + i, duration: 1 }));
}
