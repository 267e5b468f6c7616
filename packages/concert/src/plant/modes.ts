/** The first step in reading a plant: which tasks are the modes of one operation. */
import type { Constraint, IntExpr } from '../expression.js';
import * as kinds from '../kinds/index.js';
import type { Task } from '../scheduling/interval.js';
import { type Row, rowOf } from '../structure/rows.js';
import type { Work } from '../structure/work.js';
import { BoolVar, type IntVar, isVariable } from '../variable.js';
import { Mode, type Operation, type Plant } from './plant.js';

/** A comparison that holds where all the guards do. */
export interface Guarded extends Pick<Row, 'form' | 'relation'> {
  readonly source: Constraint;
  readonly guards: readonly IntExpr[];
  isRead: boolean;
}

export function guardedOf(source: Constraint): Guarded | undefined {
  const parts = kinds.or.matches(source) ? source.args.operands : [source];
  const guards: IntExpr[] = [];
  for (const part of parts.slice(0, -1)) {
    if (!kinds.not.matches(part)) return undefined;
    guards.push(part.args.operand);
  }
  const row = parts.length > 0 ? rowOf(parts[parts.length - 1]) : undefined;
  return row && { source, form: row.form, relation: row.relation, guards, isRead: false };
}

/** Returns false if the tasks are not of the plain sort: a variable for each start, and one for each presence. */
export function* readModes(
  plant: Plant,
  tasks: readonly Task[],
  rows: readonly Guarded[],
): Work<boolean> {
  const startOf = new Map<IntExpr, IntVar>();
  for (const { start, presence } of tasks) {
    if (typeof start === 'number' && presence === undefined) continue;
    if (!isVariable(start) || start instanceof BoolVar || (presence && !isVariable(presence)))
      return false;
    if (presence !== undefined && (startOf.get(presence) ?? start) !== start) return false;
    if (presence !== undefined) startOf.set(presence, start);
  }
  yield tasks.length;
  const equations = rows.filter(({ relation }: Guarded): boolean => relation === 'eq');
  const ties = equations.filter(({ guards }: Guarded): boolean => guards.length === 1);
  const copies = new Map<IntExpr, IntVar>();
  for (const tie of ties) {
    const own = startOf.get(tie.guards[0]);
    const main = own && otherSideOf(tie, own);
    if (own === undefined || main === undefined || copies.has(own) || copies.has(main)) continue;
    copies.set(own, main);
    tie.isRead = true;
  }
  const operationOf = (start: IntVar): Operation => plant.operationAt(copies.get(start) ?? start);
  for (const { start } of tasks) if (isVariable(start)) operationOf(start);
  yield tasks.length + ties.length;

  const choices = equations.filter(
    ({ guards, form }: Guarded): boolean =>
      guards.length === 0 && [...form.terms.keys()].some(startOf.has, startOf),
  );
  for (const choice of choices.sort(
    (a: Guarded, b: Guarded): number => b.form.terms.size - a.form.terms.size,
  )) {
    choice.isRead = readChoice(
      plant,
      choice,
      (presence: IntExpr): Operation | undefined =>
        startOf.get(presence) && operationOf(startOf.get(presence) as IntVar),
    );
    yield 4 * choice.form.terms.size;
  }
  for (const [presence, start] of startOf as Map<IntVar, IntVar>) {
    const operation = operationOf(start);
    if (!plant.modeOf.has(presence) && operation.presence !== presence) {
      if (operation.presence !== undefined || operation.modes[0].presence !== undefined)
        return false;
      makeOptional(plant, operation, presence);
    }
    if (!copies.has(start)) continue;
    if (!plant.modeOf.has(presence) || plant.byStart.has(start) || plant.modeOf.has(start))
      return false;
    const mode = plant.modeOf.get(presence) as Mode;
    plant.modeOf.set((mode.start = start), mode);
  }
  const isShared = ({ start, presence }: Task): boolean =>
    copies.has(start as IntVar) && plant.modeOf.get(start as IntVar)?.presence !== presence;
  return !tasks.some(isShared) && (yield* readDurations(plant, tasks, ties));
}

/** The modes in which a task is there; nothing if it is there without them. */
export function modesOf(
  plant: Plant,
  { start, presence }: Pick<Task, 'start' | 'presence'>,
): readonly Mode[] | undefined {
  const mode = presence && plant.modeOf.get(presence);
  const operation =
    plant.byStart.get(start as IntExpr) ?? plant.modeOf.get(start as IntExpr)?.operation;
  if (mode !== undefined) return mode.operation === operation ? [mode] : undefined;
  return presence === operation?.presence ? operation?.modes : undefined;
}

function otherSideOf(
  { form: { terms, constant } }: Guarded,
  variable: IntExpr,
): IntVar | undefined {
  const other = [...terms.keys()].find((each: IntExpr): boolean => each !== variable);
  if (terms.size !== 2 || constant !== 0 || other === undefined || !isVariable(other))
    return undefined;
  return Math.abs(terms.get(other) as number) === 1 &&
    terms.get(variable) === -(terms.get(other) as number)
    ? other
    : undefined;
}

function makeOptional(plant: Plant, operation: Operation, presence: IntVar): void {
  operation.presence = presence;
  operation.mayBeAbsent = true;
  plant.byPresence.set(presence, operation);
}

/** `options = 1`, or `options = presence`. */
function readChoice(
  plant: Plant,
  { form }: Guarded,
  ownerOf: (presence: IntExpr) => Operation | undefined,
): boolean {
  const [options, downs] = [1, -1].map((sign: number): IntExpr[] =>
    [...form.terms.keys()].filter((each: IntExpr): boolean => form.terms.get(each) === sign),
  );
  const [presence, surplus] = downs;
  const owners = new Set(
    [...form.terms.keys()].flatMap((each: IntExpr): Operation | [] => ownerOf(each) ?? []),
  );
  const [operation] = owners;
  const isNew = (each: IntExpr): boolean =>
    each instanceof BoolVar && !plant.modeOf.has(each) && !plant.byPresence.has(each);
  const isChoice =
    options.length > 0 &&
    surplus === undefined &&
    form.constant === (presence === undefined ? -1 : 0);
  if (!isChoice || options.length + downs.length < form.terms.size || owners.size > 1) return false;
  if (![...form.terms.keys()].every(isNew) || operation.modes[0].presence !== undefined)
    return false;
  operation.modes = options.map((each: IntExpr): Mode => new Mode(operation, each as IntVar));
  for (const mode of operation.modes) plant.modeOf.set(mode.presence as IntVar, mode);
  if (presence !== undefined) makeOptional(plant, operation, presence as IntVar);
  return true;
}

/** Returns false unless all tasks of a mode, and its operation, are bound to have one duration. */
function* readDurations(
  plant: Plant,
  tasks: readonly Task[],
  ties: readonly Guarded[],
): Work<boolean> {
  const { modeOf, byDuration, byStart } = plant;
  const claim = (operation: Operation, variable: IntVar): boolean => {
    const isFree =
      operation.duration === undefined &&
      !byDuration.has(variable) &&
      !modeOf.has(variable) &&
      !byStart.has(variable);
    if (isFree && !(variable instanceof BoolVar))
      byDuration.set((operation.duration = variable), operation);
    return operation.duration === variable;
  };
  // A duration is one mode's own only if no other task has it, and it is not the operation's in all but name.
  const users = new Map<unknown, Constraint | undefined>();
  for (const { duration, presence } of tasks)
    users.set(
      duration,
      users.has(duration) && users.get(duration) !== presence ? undefined : presence,
    );
  const isOwn = ({ duration, presence }: Task, mode: Mode): boolean =>
    presence !== undefined &&
    modeOf.get(presence) === mode &&
    users.get(duration) === presence &&
    (mode.start !== undefined || mode.operation.modes.length > 1);
  for (const task of tasks) {
    const { duration } = task;
    const modes = typeof task.start === 'number' ? [] : modesOf(plant, task);
    if (
      modes === undefined ||
      (typeof duration !== 'number' && (modes.length === 0 || !isVariable(duration)))
    )
      return false;
    const [first] = modes;
    if (typeof duration === 'number') {
      if (!modes.every((mode: Mode): boolean => setWork(mode, duration))) return false;
    } else if (!isOwn(task, first) || byDuration.get(duration) === first.operation) {
      if (!claim(first.operation, duration as IntVar)) return false;
    } else if (first.duration !== duration) {
      if (
        first.duration !== undefined ||
        modeOf.has(duration) ||
        byStart.has(duration) ||
        byDuration.has(duration)
      )
        return false;
      modeOf.set((first.duration = duration as IntVar), first);
    }
    yield 4;
  }
  const tied = new Set<Mode>();
  for (const tie of ties) {
    const { form, guards, isRead } = tie;
    const mode = modeOf.get(guards[0]);
    if (isRead || mode === undefined || mode.presence !== guards[0]) continue;
    const { variable, scale = 0, offset = 0 } = form.asAffine() ?? {};
    const value = Math.abs(scale) === 1 ? -scale * offset + 0 : NaN;
    const isFirst = Number.isNaN(mode.work) && value >= 0 && variable === mode.operation.duration;
    const main = mode.duration
      ? otherSideOf(tie, mode.duration)
      : mode.work === value || isFirst
        ? variable
        : undefined;
    if (form.terms.size === 0)
      [tie.isRead, mode.isPossible] = [true, mode.isPossible && form.constant === 0];
    else if (main !== undefined && (tie.isRead = claim(mode.operation, main))) tied.add(mode);
    if (isFirst && tie.isRead && !mode.duration) setWork(mode, value);
    yield 4;
  }
  const isSettled = (mode: Mode): boolean => {
    const own = Number(!Number.isNaN(mode.work)) + Number(mode.duration !== undefined);
    return own === 0 || (own === 1 && (mode.operation.duration === undefined || tied.has(mode)));
  };
  return plant.operations.every(({ modes }: Operation): boolean => modes.every(isSettled));
}

/** A duration that is a number allows no break. Returns whether it agrees with what is known. */
export function setWork(mode: Mode, duration: number): boolean {
  mode.longest = Math.min(mode.longest, duration);
  if (Number.isNaN(mode.work)) mode.work = duration;
  return mode.work === duration && duration >= 0;
}
