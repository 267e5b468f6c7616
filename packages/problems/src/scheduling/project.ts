import { type Interval, Model, type Solution, cumulative, intervalVar } from '@tutti-cp/all';
import type { Format, Problem } from '../problem.js';
import { type Bar, type Load, type Resource, type Row, ganttChart } from './gantt.js';
import { type Job, type Project, looksLikePsplib, readPsplib } from './psplib-file.js';

export const format: Format = {
  recognise: looksLikePsplib,
  read: (text: string): Problem => problemOf(readPsplib(text)),
};

function problemOf(project: Project): Problem {
  const { jobs, capacities, horizon } = project;
  const model = new Model();
  const makespan = model.intVar(0, horizon, 'makespan');
  const intervals = jobs.map(({ duration }: Job, job: number): Interval =>
    intervalVar(model, { start: [0, horizon - duration], duration, name: `job[${job + 1}]` }),
  );
  for (const [job, { successors }] of jobs.entries()) {
    for (const next of successors) model.add(intervals[job].endsBeforeStart(intervals[next]));
    if (successors.length === 0) model.add(intervals[job].end.le(makespan));
  }
  for (const [resource, capacity] of capacities.entries()) {
    const demands = jobs.map((job: Job): number => job.demands[resource]);
    model.add(cumulative(intervals, demands, capacity));
  }
  model.minimize(makespan);

  const startsOf = (solution: Solution): number[] =>
    intervals.map(({ start }: Interval): number => solution.value(start));
  return {
    model,
    check: (solution: Solution): string | undefined =>
      faultOf(project, startsOf(solution), solution.value(makespan)),
    describe: (solution: Solution): string => `starts: ${startsOf(solution).join(' ')}`,
    toJson: (solution: Solution): unknown => ({
      makespan: solution.value(makespan),
      starts: startsOf(solution),
    }),
    picture: (solution: Solution): string =>
      pictureOf(project, startsOf(solution), solution.value(makespan)),
  };
}

function faultOf(project: Project, starts: number[], makespan: number): string | undefined {
  for (const [job, { duration, successors }] of project.jobs.entries()) {
    const end = starts[job] + duration;
    if (starts[job] < 0 || end > makespan) return `job ${job + 1} lies outside the makespan`;
    const early = successors.find((next: number): boolean => starts[next] < end);
    if (early !== undefined) return `job ${early + 1} starts before job ${job + 1} ends`;
  }
  for (const { label, capacity, loads } of resourcesOf(project, starts)) {
    for (const { start: time } of loads) {
      let used = 0;
      for (const { start, end, demand } of loads) if (start <= time && time < end) used += demand;
      if (used > capacity) return `${label} is overloaded at time ${time}`;
    }
  }
  return undefined;
}

/** The jobs that take time, in order of their starts. */
function barsOf({ jobs }: Project, starts: number[]): Bar[] {
  return jobs
    .map(({ duration }: Job, i: number): Bar => ({
      job: i + 1,
      start: starts[i],
      end: starts[i] + duration,
    }))
    .filter(({ start, end }: Bar): boolean => start < end)
    .sort((a: Bar, b: Bar): number => a.start - b.start || b.end - a.end);
}

function resourcesOf(project: Project, starts: number[]): Resource[] {
  const bars = barsOf(project, starts);
  return project.capacities.map((capacity: number, resource: number): Resource => ({
    label: `resource ${resource + 1}`,
    capacity,
    loads: bars
      .map((bar: Bar): Load => ({ ...bar, demand: project.jobs[bar.job - 1].demands[resource] }))
      .filter(({ demand }: Load): boolean => demand > 0),
  }));
}

function pictureOf(project: Project, starts: number[], makespan: number): string {
  const lanes: Bar[][] = [];
  for (const bar of barsOf(project, starts)) {
    const free = lanes.find((lane: Bar[]): boolean => lane[lane.length - 1].end <= bar.start);
    if (free === undefined) lanes.push([bar]);
    else free.push(bar);
  }
  const { jobs, capacities } = project;
  return ganttChart({
    title: `Project: ${jobs.length} jobs, ${capacities.length} resources, makespan ${makespan}`,
    makespan,
    rows: lanes.map((bars: Bar[], lane: number): Row => ({
      label: lane === 0 ? 'jobs' : '',
      bars,
    })),
    resources: resourcesOf(project, starts),
  });
}
