import {
  type IntVar,
  type Model,
  type Operand,
  type Task,
  evaluateAt,
  isVariable,
  kinds,
} from '@tutti-cp/concert';
import { planningKinds } from '@tutti-cp/concert/planning';
import { LinearForm, type Resource, structureOf } from '@tutti-cp/concert/structure';
import type { Random, Work } from '@tutti-cp/solver';
import { type Fragment, Pins, countOf } from './fragment.js';
import type { Orders } from './orders.js';

/** A task that starts `offset` after a variable. */
interface Job extends Task {
  readonly variable: IntVar;
  readonly offset: number;
  readonly demand: Operand;
}

/** A job in a solution. */
interface Placed {
  readonly job: Job;
  readonly start: number;
  readonly end: number;
  /** What it takes of the resource, and then how much of that no later job has taken over. */
  amount: number;
}

interface Facility {
  readonly jobs: readonly Job[];
  readonly capacity: Operand;
}

/**
 * Fragments of a schedule: the tasks in a window of time, or tasks anywhere. The others keep their resources
 * and a partial order, and not their times, so that they move up into the room that a change leaves (Godard,
 * Laborie and Nuijten, ICAPS 2005).
 */
export function* orderFragments(
  model: Model,
  resources: readonly Resource[],
  orders: Orders,
): Work<Fragment[]> {
  const facilities: Facility[] = [];
  const sequences = structureOf(model).conjuncts.filter(planningKinds.sequence.matches);
  for (const constraint of [
    ...resources.map((each: Resource): Resource['constraint'] => each.constraint),
    ...sequences,
  ]) {
    const { demands = [], capacity = 1 } = kinds.cumulative.matches(constraint)
      ? constraint.args
      : {};
    const jobs = (constraint.args as { tasks: Task[] }).tasks.flatMap(
      (task: Task, i: number): Job | [] => {
        const { variable, scale, offset = 0 } = LinearForm.of(task.start).asAffine() ?? {};
        return variable && scale === 1
          ? { ...task, variable, offset, demand: demands[i] ?? 1 }
          : [];
      },
    );
    facilities.push({ jobs, capacity });
    yield 8 * jobs.length;
  }
  const starts = [
    ...new Set(
      facilities.flatMap(({ jobs }: Facility): IntVar[] =>
        jobs.map(({ variable }: Job): IntVar => variable),
      ),
    ),
  ];
  if (starts.length === 0) return [];
  const fragmentOf =
    (isWindow: boolean): Fragment =>
    (share: number, values: readonly number[], random: Random): Pins => {
      const order = random.shuffle([...starts]);
      if (isWindow) order.sort((a: IntVar, b: IntVar): number => values[a.index] - values[b.index]);
      const count = countOf(share, order.length, random);
      const first = Math.max(
        0,
        Math.min(order.length - count, random.below(order.length) - (count >> 1)),
      );
      return pinsBut(new Set(order.slice(first, first + count)), facilities, values, orders);
    };
  return [fragmentOf(true), fragmentOf(false)];
}

function pinsBut(
  free: ReadonlySet<IntVar>,
  facilities: readonly Facility[],
  values: readonly number[],
  orders: Orders,
): Pins {
  const value = evaluateAt(values);
  const [presences, held] = [new Set<number>(), new Set<number>()];
  for (const { jobs, capacity } of facilities) {
    const placed: Placed[] = [];
    for (const job of jobs) {
      const { variable, offset, presence } = job;
      if (free.has(variable)) continue;
      if (presence !== undefined && isVariable(presence as Operand))
        presences.add((presence as unknown as IntVar).index);
      const [start, duration, amount] = [
        values[variable.index] + offset,
        value(job.duration),
        value(job.demand),
      ];
      if (value(presence ?? 1) === 1 && duration > 0 && amount > 0)
        placed.push({ job, start, end: start + duration, amount });
    }
    chain(
      placed,
      value(capacity),
      ({ job, start, end }: Placed, { variable, offset }: Job): void => {
        const index = orders.indexOf(job.variable, job.offset + end - start - offset, variable);
        if (index !== undefined) held.add(index);
      },
    );
  }
  const pins = new Pins();
  for (const index of presences) pins.add(index, values[index], values[index]);
  for (const index of held) pins.add(index, 1, 1);
  return pins;
}

/** Each job takes its share of the resource over from those that have ended last (Policella, Smith, Cesta and Oddi, ICAPS 2004). */
function chain(jobs: Placed[], capacity: number, link: (first: Placed, second: Job) => void): void {
  let unused = capacity;
  let holders: Placed[] = [];
  for (const job of jobs.sort((a: Placed, b: Placed): number => a.start - b.start)) {
    let needed = job.amount - Math.min(unused, job.amount);
    unused -= job.amount - needed;
    for (let i = holders.length - 1; i >= 0 && needed > 0; i--) {
      if (holders[i].end > job.start) continue;
      const taken = Math.min(needed, holders[i].amount);
      [needed, holders[i].amount] = [needed - taken, holders[i].amount - taken];
      link(holders[i], job.job);
    }
    holders = [...holders.filter(({ amount }: Placed): boolean => amount > 0), job].sort(
      (a: Placed, b: Placed): number => a.end - b.end,
    );
  }
}
