import {
  Interval,
  type IntExpr,
  Model,
  type Operand,
  type Solution,
  alternative,
  cumulative,
  intervalVar,
  noOverlap,
  scalarProduct,
  tardiness,
} from '@tutti-cp/all';
import {
  type Mode,
  type Schedule,
  type Slot,
  type Task,
  type Workshop,
  horizonOf,
} from './workshop.js';

export interface WorkshopModel {
  readonly model: Model;
  scheduleOf(solution: Solution): Schedule;
}

export function workshopModel({
  tasks,
  machines = [],
  pools = [],
  budgets = [],
}: Workshop): WorkshopModel {
  const model = new Model();
  const horizon = horizonOf(tasks);
  const makespan = model.intVar(0, horizon, 'makespan');
  const wholes = tasks.map(({ name, modes, release = 0 }: Task): Interval => {
    const durations = modes.map(({ duration }: Mode): number => duration);
    const [shortest, longest] = [Math.min(...durations), Math.max(...durations)];
    return intervalVar(model, {
      start: [release, horizon - shortest],
      duration: shortest === longest ? shortest : [shortest, longest],
      name,
    });
  });
  const options = tasks.map(({ name, modes }: Task, i: number): Interval[] => {
    if (modes.length === 1) return [wholes[i]];
    const own = modes.map(
      ({ duration }: Mode, mode: number): Interval =>
        new Interval(wholes[i].start, duration, model.boolVar(`${name}.mode[${mode}]`)),
    );
    model.add(alternative(wholes[i], own));
    return own;
  });
  for (const [i, { successors }] of tasks.entries()) {
    for (const next of successors) model.add(wholes[i].endsBeforeStart(wholes[next]));
    if (successors.length === 0) model.add(wholes[i].end.le(makespan));
  }

  const [modes, intervals] = [
    tasks.flatMap((task: Task): readonly Mode[] => task.modes),
    options.flat(),
  ];
  const queues = machines.map((): Interval[] => []);
  for (const [i, mode] of modes.entries())
    for (const machine of mode.machines ?? []) queues[machine].push(intervals[i]);
  for (const queue of queues) model.add(noOverlap(queue));
  for (const [pool, { capacity }] of pools.entries())
    model.add(
      cumulative(
        intervals,
        modes.map(({ demands }: Mode): number => demands?.[pool] ?? 0),
        capacity,
      ),
    );
  const chosen = intervals.map(({ presence }: Interval): Operand => presence ?? 1);
  for (const [budget, { capacity }] of budgets.entries())
    model.add(
      scalarProduct(
        modes.map(({ costs }: Mode): number => costs?.[budget] ?? 0),
        chosen,
      ).le(capacity),
    );

  const late = [...tasks.keys()].filter((i: number): boolean => tasks[i].due !== undefined);
  const delays = late.map((i: number): IntExpr => tardiness(wholes[i], tasks[i].due as number));
  if (late.length === 0) model.minimize(makespan);
  else
    model
      .minimize(
        scalarProduct(
          late.map((i: number): number => tasks[i].weight ?? 1),
          delays,
        ),
      )
      .thenMinimize(makespan);

  const slotOf = (solution: Solution, task: Task, i: number): Slot => {
    const mode = options[i].findIndex(
      ({ presence }: Interval): boolean => presence === undefined || solution.value(presence) === 1,
    );
    const start = solution.value(wholes[i].start);
    return { ...task.modes[mode], task, mode, start, end: start + task.modes[mode]?.duration };
  };
  return {
    model,
    scheduleOf: (solution: Solution): Schedule => ({
      slots: tasks.map((task: Task, i: number): Slot => slotOf(solution, task, i)),
      makespan: solution.value(makespan),
    }),
  };
}
