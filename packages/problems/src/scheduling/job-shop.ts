import { type Interval, Model, type Solution, intervalVar, noOverlap } from '@tutti-cp/all';
import type { Format, Problem } from '../problem.js';
import { type Bar, type Row, ganttChart } from './gantt.js';
import { type JobShop, type Operation, looksLikeJobShop, readJobShop } from './job-shop-file.js';

/** An operation with its place in a schedule. */
interface Scheduled extends Operation, Bar {}

type Schedule = readonly (readonly Scheduled[])[];

export const format: Format = {
  recognise: looksLikeJobShop,
  read: (text: string): Problem => problemOf(readJobShop(text)),
};

function problemOf({ machineCount, jobs, horizon }: JobShop): Problem {
  const model = new Model();
  const makespan = model.intVar(0, horizon, 'makespan');
  const machines = Array.from({ length: machineCount }, (): Interval[] => []);
  const intervals = jobs.map((operations: readonly Operation[], job: number): Interval[] => {
    const steps = operations.map(({ machine, duration }: Operation, step: number): Interval => {
      const name = `job[${job}][${step}]`;
      const interval = intervalVar(model, { start: [0, horizon - duration], duration, name });
      machines[machine].push(interval);
      return interval;
    });
    for (let i = 1; i < steps.length; i++) model.add(steps[i - 1].endsBeforeStart(steps[i]));
    model.add(steps[steps.length - 1].end.le(makespan));
    return steps;
  });
  for (const machine of machines) model.add(noOverlap(machine));
  model.minimize(makespan);

  const scheduleOf = (solution: Solution): Schedule =>
    jobs.map((operations: readonly Operation[], job: number): Scheduled[] =>
      operations.map(({ machine, duration }: Operation, step: number): Scheduled => {
        const start = solution.value(intervals[job][step].start);
        return { job, machine, duration, start, end: start + duration };
      }),
    );
  const startsOf = (solution: Solution): number[][] =>
    intervals.map((steps: Interval[]): number[] =>
      steps.map(({ start }: Interval): number => solution.value(start)),
    );
  return {
    model,
    check: (solution: Solution): string | undefined =>
      faultOf(scheduleOf(solution), machineCount, solution.value(makespan)),
    describe: (solution: Solution): string =>
      startsOf(solution)
        .map((starts: number[], job: number): string => `job ${job} starts: ${starts.join(' ')}`)
        .join('\n'),
    toJson: (solution: Solution): unknown => ({
      makespan: solution.value(makespan),
      starts: startsOf(solution),
    }),
    picture: (solution: Solution): string =>
      pictureOf(scheduleOf(solution), machineCount, solution.value(makespan)),
  };
}

/** The operations that take up each machine, in order of time. */
function byMachine(schedule: Schedule, machineCount: number): Scheduled[][] {
  const machines = Array.from({ length: machineCount }, (): Scheduled[] => []);
  const all = schedule.flat().sort((a: Scheduled, b: Scheduled): number => a.start - b.start);
  for (const operation of all) {
    if (operation.duration > 0) machines[operation.machine].push(operation);
  }
  return machines;
}

function faultOf(schedule: Schedule, machineCount: number, makespan: number): string | undefined {
  for (const [job, operations] of schedule.entries()) {
    let ready = 0;
    for (const [step, { start, end }] of operations.entries()) {
      if (start < ready) return `operation ${step} of job ${job} starts too early`;
      ready = end;
    }
    if (ready > makespan) return `job ${job} ends after the makespan`;
  }
  for (const [machine, operations] of byMachine(schedule, machineCount).entries()) {
    for (let i = 1; i < operations.length; i++) {
      if (operations[i].start >= operations[i - 1].end) continue;
      return `jobs ${operations[i - 1].job} and ${operations[i].job} overlap on machine ${machine}`;
    }
  }
  return undefined;
}

function pictureOf(schedule: Schedule, machineCount: number, makespan: number): string {
  const rows = byMachine(schedule, machineCount).map((bars: Scheduled[], machine: number): Row => ({
    label: `machine ${machine}`,
    bars,
  }));
  const title = `Job shop: ${schedule.length} jobs, ${machineCount} machines, makespan ${makespan}`;
  return ganttChart({ title, makespan, rows, resources: [] });
}
