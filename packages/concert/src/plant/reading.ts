import type { Constraint, IntExpr } from '../expression.js';
import * as kinds from '../kinds/index.js';
import { remembering } from '../lists.js';
import type { Task } from '../scheduling/interval.js';
import { LinearForm } from '../structure/linear-form.js';
import type { Resource } from '../structure/resources.js';
import type { Structure } from '../structure/structure.js';
import { type Work, once } from '../structure/work.js';
import { type IntVar, isVariable } from '../variable.js';
import { type CalendarArgs, calendarKind, hoursOf } from './calendar.js';
import { Hours } from './hours.js';
import { type Guarded, guardedOf, modesOf, readModes, setWork } from './modes.js';
import { momentOf } from './moments.js';
import {
  type Mode,
  type Operation,
  Plant,
  type Pool,
  type Stock,
  type StockUse,
  type Use,
} from './plant.js';
import { readTimes } from './precedences.js';
import { type ReservoirArgs, reservoirKind } from './reservoir.js';
import { type SequenceArgs, sequenceKind } from './sequence-kind.js';

/** Whether it is of a kind that only a plant's search can keep satisfied. */
export function isPlantKind({ kind }: IntExpr): boolean {
  return kind === sequenceKind || kind === calendarKind || kind === reservoirKind;
}

/** The model as a plant; nothing if it has no task, or one that is not of the plain sort. */
export function plantOf(structure: Structure): Work<Plant | undefined> {
  return readings(structure)();
}

const readings = remembering((structure: Structure): (() => Work<Plant | undefined>) =>
  once((): Work<Plant | undefined> => read(structure)),
);

function* read({ conjuncts, resources }: Structure): Work<Plant | undefined> {
  const plant = new Plant();
  const plain = new Set(
    resources.filter(isPlain).map(({ constraint }: Resource): Constraint => constraint),
  );
  const rows: Guarded[] = [];
  const facilities: Constraint[] = [];
  for (const constraint of conjuncts) {
    const row =
      isPlantKind(constraint) || plain.has(constraint) ? undefined : guardedOf(constraint);
    if (row !== undefined) rows.push(row);
    else
      (isPlantKind(constraint) || plain.has(constraint) ? facilities : plant.others).push(
        constraint,
      );
    yield 12;
  }
  const tasks = facilities.flatMap(
    (each: Constraint): readonly Task[] => (each.args as Partial<CalendarArgs>).tasks ?? [],
  );
  if (!(yield* readModes(plant, tasks, rows))) return undefined;
  for (const constraint of facilities) {
    if (!addFacility(plant, constraint)) plant.others.push(constraint);
    yield 4 * ((constraint.args as Partial<CalendarArgs>).tasks?.length ?? 1);
  }
  if (
    plant.operations.length === 0 ||
    !(yield* readTimes(plant, rows)) ||
    !plant.operations.every((each: Operation): boolean => complete(each, plant))
  )
    return undefined;
  for (const { isRead, source } of rows) if (!isRead) plant.others.push(source);
  return plant;
}

function isPlain({ constraint, isMachine, isStrict }: Resource): boolean {
  if (!kinds.cumulative.matches(constraint)) return isMachine && !isStrict;
  const { demands, capacity } = constraint.args;
  return [capacity, ...demands].every(
    (each: unknown): boolean => typeof each === 'number' && each >= 0,
  );
}

/** Returns whether the plant says all of it. */
function addFacility(plant: Plant, constraint: Constraint): boolean {
  if (reservoirKind.matches(constraint)) return addStock(plant, constraint.args);
  const { tasks } = constraint.args as CalendarArgs;
  const fixed = tasks.filter(({ start }: Task): boolean => typeof start === 'number');
  const spanOf = ({ start, duration }: Task): [number, number] => [
    start as number,
    (start as number) + (duration as number),
  ];
  const each = (act: (mode: Mode, task: number) => unknown): void => {
    for (const [i, task] of tasks.entries())
      for (const mode of modesOf(plant, task) ?? []) act(mode, i);
  };
  if (calendarKind.matches(constraint)) {
    const { work } = constraint.args;
    let agrees = fixed.length === 0;
    each((mode: Mode, task: number): void => {
      mode.calendars.push(hoursOf(constraint.args));
      agrees &&= (Number.isNaN(mode.work) ? (mode.work = work[task]) : mode.work) === work[task];
    });
    return agrees;
  }
  if (kinds.cumulative.matches(constraint)) {
    const { demands, capacity } = constraint.args as unknown as {
      demands: number[];
      capacity: number;
    };
    const pool: Pool = { capacity, fixed: [] };
    const resource = plant.pools.push(pool) - 1;
    for (const [i, task] of tasks.entries())
      if (typeof task.start === 'number') pool.fixed.push([...spanOf(task), demands[i]]);
    each(
      (mode: Mode, task: number): unknown =>
        demands[task] > 0 && mode.pools.push({ resource, task, amount: demands[task] }),
    );
    return true;
  }
  const sequence = sequenceKind.matches(constraint) ? constraint.args : undefined;
  const resource = plant.machines.push(sequence) - 1;
  const busy = fixed.length > 0 ? new Hours(fixed.map(spanOf), []) : undefined;
  each((mode: Mode, task: number): void => {
    mode.machines.push({ resource, task, amount: 1 });
    if (busy !== undefined) mode.calendars.push(busy);
  });
  return sequence === undefined || (fixed.length === 0 && hasOwnVariables(plant, sequence));
}

function hasOwnVariables(
  { byStart, byDuration, modeOf }: Plant,
  { next, positions, cost }: SequenceArgs,
): boolean {
  const own = [...next, ...positions, ...(cost === 0 ? [] : [cost])];
  return own.every(
    (each: unknown): boolean =>
      isVariable(each as IntVar) &&
      ![byStart, byDuration, modeOf].some((known: ReadonlyMap<unknown, unknown>): boolean =>
        known.has(each),
      ),
  );
}

function addStock(plant: Plant, { changes, initial, min, max = Infinity }: ReservoirArgs): boolean {
  const stock: Stock = { initial, min, max, fixed: [] };
  const uses: [readonly Mode[], StockUse][] = [];
  for (const [task, { at, amount, presence }] of changes.entries()) {
    const form = LinearForm.of(at);
    if (form.terms.size === 0 && presence === undefined) {
      stock.fixed.push([form.constant, amount]);
      continue;
    }
    // A task that is on no other resource is known only by its start.
    const { variable } = form.asAffine() ?? {};
    if (
      variable !== undefined &&
      presence === undefined &&
      !plant.byStart.has(variable) &&
      !plant.modeOf.has(variable) &&
      !plant.byDuration.has(variable)
    )
      setWork(plant.operationAt(variable).modes[0], 0);
    const moment = momentOf(plant, form);
    const modes = moment && modesOf(plant, { start: moment.operation.start, presence });
    if (moment === undefined || modes === undefined) return false;
    uses.push([
      modes,
      { resource: plant.stocks.length, task, amount, offset: moment.offset, isAtEnd: moment.isEnd },
    ]);
  }
  plant.stocks.push(stock);
  for (const [modes, use] of uses) for (const mode of modes) mode.stocks.push(use);
  return true;
}

/** Lets the domains of its variables limit each mode. Returns false if they have holes, or leave it no mode. */
function complete(operation: Operation, { machines }: Plant): boolean {
  for (const mode of operation.modes) {
    const durations = [operation.duration ?? [], mode.duration ?? []].flat();
    const starts = mode.start ? [operation.start, mode.start] : [operation.start];
    if ([...starts, ...durations].some(({ domain }: IntVar): boolean => domain.ranges.length > 1))
      return false;
    for (const { domain } of starts)
      [mode.release, mode.lastStart] = [
        Math.max(mode.release, domain.min),
        Math.min(mode.lastStart, domain.max),
      ];
    const least = Math.max(0, ...durations.map(({ domain }: IntVar): number => domain.min));
    mode.longest = Math.min(
      mode.longest,
      ...durations.map(({ domain }: IntVar): number => domain.max),
    );
    const isSequenced = mode.machines.some(
      ({ resource }: Use): boolean => machines[resource] !== undefined,
    );
    if (Number.isNaN(mode.work) && durations.length === 0) return false;
    if (Number.isNaN(mode.work)) mode.work = Math.max(least, Number(isSequenced));
    mode.isPossible &&= mode.work > 0 || !isSequenced;
    if (
      mode.work < least ||
      mode.calendars.filter(({ hasBreaks }: Hours): boolean => hasBreaks).length > 1
    )
      return false;
    mode.isPossible &&= mode.work <= mode.longest && mode.release <= mode.lastStart;
  }
  return (
    operation.mayBeAbsent || operation.modes.some(({ isPossible }: Mode): boolean => isPossible)
  );
}
