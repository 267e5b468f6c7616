import type { Solution } from '@tutti-cp/all';
import { tableOf } from '../csv.js';
import type { Problem, Table } from '../problem.js';
import { type Bar, type Chart, type Load, type Resource, type Row, ganttChart } from './gantt.js';
import { faultOf } from './workshop-check.js';
import { workshopModel } from './workshop-model.js';
import {
  type Limit,
  type Schedule,
  type Slot,
  type Workshop,
  byMachine,
  inOrder,
} from './workshop.js';

/** How a format shows a schedule. */
export interface Report extends Pick<Chart, 'timeOf'> {
  /** The makespan is added to it. */
  readonly title: string;
  describe(schedule: Schedule): string;
  /** The same goes for this. */
  toJson(schedule: Schedule): object;
  /** What a bar says beyond its times. By default it has the number of its job. */
  readonly barOf?: (slot: Slot) => Pick<Bar, 'caption' | 'due'>;
}

export function workshopProblem(workshop: Workshop, report: Report): Problem {
  const { model, scheduleOf } = workshopModel(workshop);
  return {
    model,
    check: (solution: Solution): string | undefined => faultOf(workshop, scheduleOf(solution)),
    describe: (solution: Solution): string => report.describe(scheduleOf(solution)),
    toJson(solution: Solution): unknown {
      const schedule = scheduleOf(solution);
      return {
        makespan: report.timeOf?.(schedule.makespan) ?? schedule.makespan,
        ...report.toJson(schedule),
      };
    },
    toTable: (solution: Solution): Table =>
      tableOf(
        scheduleOf(solution).slots.map(({ task, start, end, mode, machines }: Slot): object => ({
          task: report.barOf ? task.name : task.label,
          start: report.timeOf?.(start) ?? start,
          end: report.timeOf?.(end) ?? end,
          ...(machines
            ? {
                resource: machines
                  .map((machine: number): string => workshop.machines?.[machine] ?? '')
                  .join(' + '),
              }
            : { mode: mode + 1 }),
        })),
      ),
    picture: (solution: Solution): string => pictureOf(workshop, scheduleOf(solution), report),
  };
}

/** A row for each machine, then as few as hold the tasks that need none, then the pools. */
function pictureOf(workshop: Workshop, schedule: Schedule, report: Report): string {
  const { machines = [], pools = [] } = workshop;
  const { makespan } = schedule;
  const { title, timeOf } = report;
  const barOf = (slot: Slot): Bar => ({
    job: slot.task.job,
    start: slot.start,
    end: slot.end,
    ...report.barOf?.(slot),
  });
  const slots = inOrder(schedule.slots);
  const lanes: Bar[][] = [];
  for (const slot of slots) {
    if (slot.machines?.length) continue;
    const free = lanes.find((lane: Bar[]): boolean => lane[lane.length - 1].end <= slot.start);
    if (free === undefined) lanes.push([barOf(slot)]);
    else free.push(barOf(slot));
  }
  const rows = [
    ...byMachine(workshop, schedule).map((queue: Slot[], i: number): Row => ({
      label: machines[i],
      bars: queue.map(barOf),
    })),
    ...lanes.map((bars: Bar[], lane: number): Row => ({
      label: lane > 0 ? '' : machines.length > 0 ? 'others' : 'jobs',
      bars,
    })),
  ];
  const resources = pools.map((limit: Limit, pool: number): Resource => ({
    ...limit,
    loads: slots
      .map((slot: Slot): Load => ({ ...barOf(slot), demand: slot.demands?.[pool] ?? 0 }))
      .filter(({ demand }: Load): boolean => demand > 0),
  }));
  return ganttChart({
    title: `${title}, makespan ${timeOf?.(makespan) ?? makespan}`,
    makespan,
    rows,
    resources,
    timeOf,
  });
}
