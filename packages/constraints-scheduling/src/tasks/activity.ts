import type { Operand, Task } from '@tutti-cp/concert';
import {
  type Extraction,
  type Literal,
  type Store,
  Sum,
  type Variable,
  negated,
  opposite,
} from '@tutti-cp/solver';

/** The time `variable + offset`. */
export interface Time {
  readonly variable: Variable;
  readonly offset: number;
}

/** A duration or demand. It is at least `floor` whenever its activity is present. */
export interface Amount {
  readonly variable: Variable;
  readonly floor: number;
}

/**
 * A task in the engine's terms. It counts as present only if it takes up some of the resource, so
 * that no propagator needs a case for a duration or demand of 0.
 */
export interface Activity {
  readonly start: Time;
  /** With a fixed duration this has the variable of the start. */
  readonly end: Time;
  readonly duration: Amount;
  readonly demand: Amount;
  readonly presence: Literal;
  /** What `mirrored` has made of it. */
  mirror: Activity | undefined;
}

/** What a resource asks of a task. */
export interface Use {
  readonly demand: Operand;
  /** The constraint holds only if this is true. */
  readonly guard: Literal;
  /** Whether the task matters even with a duration of 0. */
  readonly strict: boolean;
}

/** Extracts a task, and requires that its duration and demand are not negative if it is there. */
export function extractActivity(extraction: Extraction, task: Task, use: Use): Activity {
  const { store } = extraction;
  const given = [use.guard];
  if (task.presence !== undefined) given.push(extraction.literal(task.presence));
  const conditions = [...given];
  const amountOf = (operand: Operand, least: number): Amount => {
    const variable = extraction.variable(operand);
    store.addClause([...given.map(opposite), store.atLeast(variable, 0)]);
    conditions.push(store.atLeast(variable, least));
    const floor = Math.max(least, store.nextValue(variable, least - 1));
    return { variable: floor >= store.max(variable) ? store.constant(floor) : variable, floor };
  };

  const start = timeOf(extraction, task.start);
  const duration = amountOf(task.duration, use.strict ? 0 : 1);
  const demand = amountOf(use.demand, 1);
  const end = endOf(extraction, start, duration);
  return { start, end, duration, demand, presence: extraction.all(conditions), mirror: undefined };
}

/** The activity with time running backwards, on which a rule for starts becomes one for ends. */
export function mirrored(activity: Activity): Activity {
  const { start, end, duration, demand, presence } = activity;
  return (activity.mirror ??= {
    start: reflected(end),
    end: reflected(start),
    duration,
    demand,
    presence,
    mirror: activity,
  });
}

function reflected({ variable, offset }: Time): Time {
  return { variable: negated(variable), offset: 0 - offset };
}

/** Equal for activities that have the same times and presence, whichever resource they are on. */
export function identityOf({ start, end, presence }: Activity): string {
  return `${start.variable} ${start.offset} ${end.variable} ${end.offset} ${presence}`;
}

export function earliest(store: Store, { variable, offset }: Time): number {
  return store.min(variable) + offset;
}

export function latest(store: Store, { variable, offset }: Time): number {
  return store.max(variable) + offset;
}

/** Enforces `guard → first + gap <= second`. */
export function postBefore(
  store: Store,
  first: Time,
  gap: number,
  second: Time,
  guard: Literal,
): void {
  store.addDifference(first.variable, first.offset + gap - second.offset, second.variable, guard);
}

function timeOf(extraction: Extraction, operand: Operand): Time {
  const view = extraction.view(operand);
  return view.scale === 1 && Math.abs(view.offset) <= MAX_OFFSET
    ? { variable: view.variable, offset: view.offset }
    : { variable: extraction.variable(operand), offset: 0 };
}

/** Keeps sums of times far from where doubles stop being exact. */
const MAX_OFFSET = 2 ** 32;

function endOf(extraction: Extraction, start: Time, duration: Amount): Time {
  const { store } = extraction;
  if (store.isFixed(duration.variable)) {
    return { variable: start.variable, offset: start.offset + duration.floor };
  }
  const ends = extraction.state(noEnds);
  const key = `${start.variable} ${duration.variable}`;
  let end = ends.get(key);
  if (end === undefined) {
    const length = apartFrom(store, start.variable, duration.variable);
    end = extraction.viewOfSum(new Sum().add(1, start.variable).add(1, length));
    ends.set(key, end);
    store.onBacktrack((): void => void ends.delete(key));
  }
  return { variable: end.variable, offset: end.offset + start.offset };
}

/** The duration, or a copy if it is the start itself: their sum would be a view with a scale. */
function apartFrom(store: Store, start: Variable, duration: Variable): Variable {
  if (start !== duration) return duration;
  const copy = store.newVariable(store.min(duration), store.max(duration));
  store.addDifference(copy, 0, duration);
  store.addDifference(duration, 0, copy);
  return copy;
}

/** The sums of a start and a duration variable, which all resources of a task share. */
function noEnds(): Map<string, Time> {
  return new Map();
}
