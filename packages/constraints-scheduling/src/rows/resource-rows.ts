/** What a resource gives the linear relaxation of a model. A machine is one of capacity 1. */
import { type ArgsOf, type Operand, type Task, kinds } from '@tutti-cp/concert';
import { type Extension, type Relaxer, Sum, type Work, relaxConstraint } from '@tutti-cp/solver';

/** A round of cuts takes time in the square of the tasks. */
const MAX_TASKS = 500;

/** A task at its least duration and demand, in time that runs forwards or backwards. */
interface Job {
  readonly start: Sum;
  readonly presence: Sum;
  readonly duration: number;
  readonly energy: number;
  /** The window that it lies in, if it is present. */
  readonly release: number;
  readonly deadline: number;
}

function* relaxResource(
  relaxer: Relaxer,
  tasks: readonly Task[],
  demands: readonly Operand[] | undefined,
  limit: Operand,
): Work {
  if (tasks.length > MAX_TASKS) return;
  const capacity = relaxer.max(relaxer.sum(limit));
  const [forwards, backwards]: Job[][] = [[], []];
  for (const [i, task] of tasks.entries()) {
    const start = relaxer.sum(task.start);
    const length = relaxer.sum(task.duration);
    const end = start.times(1).addSum(1, length);
    const presence = relaxer.sum(task.presence ?? 1);
    const duration = relaxer.min(length);
    const energy = duration * relaxer.min(relaxer.sum(demands?.[i] ?? 1));
    if (duration <= 0 || energy <= 0) continue;
    const [release, deadline] = [relaxer.min(start), relaxer.max(end)];
    forwards.push({ start, presence, duration, energy, release, deadline });
    backwards.push({
      start: end.times(-1),
      presence,
      duration,
      energy,
      release: -deadline,
      deadline: -release,
    });
    yield 16;
  }
  if (capacity <= 0) return;
  const isPresent = ({ presence }: Job): boolean => relaxer.min(presence) === 1;
  if (!forwards.every(isPresent)) separateLoads(relaxer, forwards, capacity);
  for (const jobs of [forwards, backwards])
    separateStarts(relaxer, jobs.filter(isPresent), capacity);
}

/** The energy of the tasks that are present within a window fits it. Adds the worst for each release. */
function separateLoads(relaxer: Relaxer, given: readonly Job[], capacity: number): void {
  const jobs = given.toSorted((a: Job, b: Job): number => a.deadline - b.deadline);
  const presences = jobs.map(({ presence }: Job): Sum => presence);
  relaxer.separate(presences, function* (values: Float64Array): Work {
    for (const release of new Set(jobs.map((job: Job): number => job.release))) {
      let [load, worst, count] = [0, 0, 0];
      for (const [i, job] of jobs.entries()) {
        if (job.release < release) continue;
        load += job.energy * values[i];
        const excess = load - capacity * (job.deadline - release);
        if (excess > worst) [worst, count] = [excess, i + 1];
      }
      yield 1 + (jobs.length >> 3);
      if (count === 0) continue;
      const cut = new Sum().addConstant(-capacity * (jobs[count - 1].deadline - release));
      for (const job of jobs.slice(0, count))
        if (job.release >= release) cut.addSum(job.energy, job.presence);
      relaxer.atMost(cut, 0);
    }
  });
}

/**
 * Tasks of energy `E` that start at `r` or later have their centre of energy at `r + E / 2C` or later,
 * where `C` is the capacity (Queyranne, Mathematical Programming 58, 1993). The sets that break this
 * most are the first so many in the order of their centres.
 */
function separateStarts(relaxer: Relaxer, jobs: readonly Job[], capacity: number): void {
  if (jobs.length < 2) return;
  const starts = jobs.map(({ start }: Job): Sum => start);
  relaxer.separate(starts, function* (values: Float64Array): Work {
    const centreOf = (i: number): number => values[i] + jobs[i].duration / 2;
    const order = [...jobs.keys()].sort(
      (a: number, b: number): number => centreOf(a) - centreOf(b),
    );
    for (const release of new Set(jobs.map((job: Job): number => job.release))) {
      const later = order.filter((i: number): boolean => jobs[i].release >= release);
      let [energy, moment, worst, count] = [0, 0, 0, 0];
      for (const [rank, i] of later.entries()) {
        energy += jobs[i].energy;
        moment += jobs[i].energy * (centreOf(i) - release);
        const shortfall = (energy * energy) / (2 * capacity) - moment;
        if (shortfall > worst) [worst, count] = [shortfall, rank + 1];
      }
      yield 1 + (jobs.length >> 2);
      if (count > 1)
        relaxer.atMost(
          startCut(
            later.slice(0, count).map((i: number): Job => jobs[i]),
            release,
            capacity,
          ),
          0,
        );
    }
  });
}

/** `E² / C - Σ energy * (2 (start - release) + duration)`. A `Sum` refuses what might be rounded. */
function startCut(jobs: readonly Job[], release: number, capacity: number): Sum {
  const cut = new Sum();
  let total = 0;
  for (const { start, duration, energy } of jobs) {
    cut.addSum(-2 * energy, start).addConstant(energy * (2 * release - duration));
    total += energy;
  }
  const square = new Sum().addConstant(total * total);
  return cut.addConstant(Math.ceil(square.constant / capacity));
}

export const resourceRows: readonly Extension[] = [
  relaxConstraint(
    kinds.noOverlap,
    (relaxer: Relaxer, { tasks }: ArgsOf<typeof kinds.noOverlap>): Work =>
      relaxResource(relaxer, tasks, undefined, 1),
  ),
  relaxConstraint(
    kinds.cumulative,
    (relaxer: Relaxer, { tasks, demands, capacity }: ArgsOf<typeof kinds.cumulative>): Work =>
      relaxResource(relaxer, tasks, demands, capacity),
  ),
];
