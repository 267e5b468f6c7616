/** The last step in reading a plant: what limits the times of its operations. */
import type { IntExpr } from '../expression.js';
import * as kinds from '../kinds/index.js';
import { groupBy } from '../lists.js';
import { LinearForm } from '../structure/linear-form.js';
import type { Work } from '../structure/work.js';
import { BoolVar, type IntVar, isVariable } from '../variable.js';
import { type Guarded, setWork } from './modes.js';
import { type Part, momentOf, partsOf } from './moments.js';
import type { Mode, Operation, Plant, Precedence } from './plant.js';

/** Returns false if the precedences have a cycle, even without those that limit how late an operation may be. */
export function* readTimes(plant: Plant, rows: readonly Guarded[]): Work<boolean> {
  const sources = new Map<Precedence, Guarded>();
  for (const row of rows) {
    if (row.isRead || row.relation === 'ne') continue;
    const { precedences } = plant;
    const known = precedences.length;
    const forms =
      row.relation === 'eq' ? [row.form, new LinearForm().add(-1, row.form)] : [row.form];
    const parts = forms.flatMap((form: LinearForm): Part[] => partsOf(form, row.guards));
    const isTime = row.relation === 'le' || row.form.terms.size === 1;
    const done = isTime ? parts.filter((part: Part): boolean => readPart(plant, part)) : [];
    row.isRead = readPresence(plant, row) || done.length === parts.length;
    for (let i = known; i < precedences.length; i++) sources.set(precedences[i], row);
    yield 8 * parts.length;
  }
  if (sort(plant)) return true;
  const isBackwards = ({ offset }: Precedence): boolean => offset < 0;
  const sorted = new Set(plant.order);
  const stuck = plant.precedences.filter(
    (each: Precedence): boolean => isBackwards(each) && !sorted.has(each.follower),
  );
  for (const each of stuck) (sources.get(each) as Guarded).isRead = false;
  const dropped = new Set(stuck);
  plant.precedences = plant.precedences.filter((each: Precedence): boolean => !dropped.has(each));
  return sort(plant);
}

/** A presence that is fixed. */
function readPresence({ modeOf, byPresence }: Plant, { form, relation, guards }: Guarded): boolean {
  const { variable, scale = 0, offset = 0 } = form.asAffine() ?? {};
  if (
    !(variable instanceof BoolVar) ||
    guards.length > 0 ||
    relation !== 'eq' ||
    Math.abs(scale) !== 1
  )
    return false;
  const [mode, truth] = [modeOf.get(variable), -scale * offset];
  const operation = mode?.operation ?? byPresence.get(variable);
  if (operation === undefined || (truth !== 0 && truth !== 1)) return false;
  if (truth === 1) operation.mayBeAbsent = false;
  for (const each of operation.modes)
    each.isPossible &&= (mode === undefined || each === mode) === (truth === 1);
  return true;
}

/** `form <= 0` as a limit or a precedence. Returns whether that says all of it. */
function readPart(plant: Plant, { form, guards }: Part): boolean {
  const [earlier, later] = [new LinearForm(), [] as IntExpr[]];
  for (const [term, factor] of form.terms) {
    if (factor === -1) later.push(term);
    else earlier.terms.set(term, factor);
  }
  earlier.constant = form.constant;
  const [next, surplus] = later;
  if (form.terms.size === 0) return form.constant <= 0;
  // What stands in for an absent task cannot matter, unless it lies within the other side's domain.
  if (guards.some(kinds.not.matches)) return isEntailed(form) || isVacuous(guards);
  if (surplus !== undefined) return false;
  if (earlier.terms.size > 0 && next !== undefined)
    addPoints(plant, [...earlier.terms.keys(), next]);
  const [moment, follower] = [momentOf(plant, earlier), next && plant.byStart.get(next)];
  if (
    (earlier.terms.size > 0 && moment === undefined) ||
    (next !== undefined && follower === undefined)
  )
    return false;
  const operations = [moment?.operation ?? [], follower ?? []].flat();
  const guardedMode =
    guards.length === 1 && operations.length === 1 ? plant.modeOf.get(guards[0]) : undefined;
  const isOwn = (guard: IntExpr): boolean =>
    operations.some(({ presence }: Operation): boolean => presence === guard);
  const modes = guardedMode?.operation === operations[0] ? [guardedMode] : undefined;
  if (
    modes === undefined &&
    !guards.every((guard: IntExpr): boolean => isOwn(guard) || isImplied(guard, operations, guards))
  )
    return false;
  if (moment !== undefined && follower !== undefined) {
    if (moment.operation === follower) return false;
    plant.precedences.push({ ...moment, follower });
  }
  for (const mode of operations.length === 1 ? (modes ?? operations[0].modes) : [])
    limit(mode, form.constant, moment?.isEnd);
  // An absent operation has times too, which the plant leaves at their least.
  const isCovered = ({ presence }: Operation): boolean =>
    presence === undefined || guards.includes(presence);
  return (
    modes !== undefined ||
    operations.every(isCovered) ||
    (follower === undefined && isMetAtLeast(form))
  );
}

/** Without `isEnd`, `constant` is the least start, and else minus the most. */
function limit(mode: Mode, constant: number, isEnd: boolean | undefined): void {
  if (isEnd === undefined) mode.release = Math.max(mode.release, constant);
  else if (isEnd) mode.deadline = Math.min(mode.deadline, 0 - constant);
  else mode.lastStart = Math.min(mode.lastStart, 0 - constant);
}

/** A variable that only precedences speak of is a point in time. */
function addPoints(plant: Plant, terms: readonly IntExpr[]): void {
  const isNew = (term: IntExpr): boolean => !plant.byStart.has(term) && !plant.byDuration.has(term);
  const isTime = (term: IntExpr): boolean =>
    isVariable(term) &&
    !(term instanceof BoolVar) &&
    !plant.modeOf.has(term) &&
    term.domain.ranges.length === 1;
  const points = terms.filter(isNew);
  if (points.length === 1 && isTime(points[0]))
    setWork(plant.operationAt(points[0] as IntVar).modes[0], 0);
}

/** The presence of a span, which holds if one of its tasks is there. */
function isImplied(
  guard: IntExpr,
  operations: readonly Operation[],
  guards: readonly IntExpr[],
): boolean {
  const isThere = (part: IntExpr): boolean =>
    guards.includes(part) &&
    operations.some(({ presence }: Operation): boolean => presence === part);
  return kinds.or.matches(guard) && guard.args.operands.some(isThere);
}

/** Under a span's presence, the constant of an absent task lies beyond another of its tasks. */
function isVacuous(guards: readonly IntExpr[]): boolean {
  return guards.some((guard: IntExpr): boolean => kinds.or.matches(guard));
}

function extremeOf({ terms, constant }: LinearForm, side: 'min' | 'max'): number {
  let total = constant;
  for (const [term, factor] of terms)
    total += isVariable(term)
      ? factor * term.domain[factor > 0 || side === 'min' ? side : 'min']
      : Infinity;
  return total;
}

function isEntailed(form: LinearForm): boolean {
  return extremeOf(form, 'max') <= 0;
}

function isMetAtLeast(form: LinearForm): boolean {
  return extremeOf(form, 'min') <= 0;
}

/** Sets `order` as far as there is one, and returns whether it has all operations. */
function sort(plant: Plant): boolean {
  const { operations, precedences } = plant;
  const waits = new Int32Array(operations.length);
  for (const { follower } of precedences) waits[follower.index]++;
  const leaving = groupBy(precedences, ({ operation }: Precedence): Operation => operation);
  const order = operations.filter(({ index }: Operation): boolean => waits[index] === 0);
  for (const operation of order)
    for (const { follower } of leaving.get(operation) ?? [])
      if (--waits[follower.index] === 0) order.push(follower);
  plant.order = order;
  return order.length === operations.length;
}
