/** Where operations have a choice of machines, a makespan is at least what the machines must do between them. */
import { type IntExpr, type Objective, type Operand, scalarProduct } from '@tutti-cp/concert';
import {
  type Lateness,
  type Mode,
  type Operation,
  type Plant,
  plantCostOf,
  plantOf,
} from '@tutti-cp/concert/planning';
import { LinearForm, groupBy, structureOf } from '@tutti-cp/concert/structure';
import { type Extraction, OverflowError, type Work } from '@tutti-cp/solver';
import { hasOptions } from '../search/method.js';

/** The sets of machines that are looked at together. Each takes a pass over the operations. */
const MAX_GROUPS = 32;

/** For `Extraction.state`: the objective that has its bounds. */
function loadBounds(): { objective?: Objective } {
  return {};
}

export function boundByLoads(extraction: Extraction): void {
  const state = extraction.state(loadBounds);
  const objective = extraction.objectives.at(0);
  if (objective === undefined || state.objective === objective || !hasOptions(extraction)) return;
  state.objective = objective;
  extraction.inSteps(postBounds(extraction));
}

function* postBounds(extraction: Extraction): Work {
  const structure = structureOf(extraction.model, extraction);
  const plant = yield* plantOf(structure);
  if (plant === undefined) return;
  for (const operation of plant.operations) {
    const { duration, mayBeAbsent } = operation;
    if (duration !== undefined && !mayBeAbsent)
      extraction.postAtMost(extraction.sum(duration, -1), 0 - leastWorkOf(operation));
    yield 8;
  }
  const { latenesses } = plantCostOf(plant, LinearForm.of(structure.cost));
  const makespan = latenesses.reduce(
    (a: Lateness | undefined, b: Lateness): Lateness =>
      a && a.moments.length >= b.moments.length ? a : b,
    undefined,
  );
  if (makespan === undefined) return;
  const [heads, tails] = pathsOf(plant, makespan);
  const operations = plant.operations.filter(
    ({ index, mayBeAbsent }: Operation): boolean => !mayBeAbsent && tails[index] > -Infinity,
  );
  const modes = operations
    .flatMap(possibleModesOf)
    .filter(({ machines, work }: Mode): boolean => machines.length > 0 && work > 0);
  /** For each machine, how long it must be idle at least, before its first task and after its last. */
  const margins = new Map<number, number>();
  for (const [machine, own] of groupBy(modes, machineOf)) {
    const leastOf = (times: Float64Array): number =>
      own.reduce(
        (least: number, { operation }: Mode): number => Math.min(least, times[operation.index]),
        Infinity,
      );
    margins.set(machine, leastOf(heads) + leastOf(tails));
    const presences = own.map(({ presence }: Mode): Operand => presence ?? 1);
    enforce(
      extraction,
      scalarProduct(
        own.map(({ work }: Mode): number => work),
        presences,
      ),
      margins.get(machine) as number,
      1,
      makespan,
    );
    yield 16 * own.length;
  }
  const machinesOf = (operation: Operation): number[] => possibleModesOf(operation).map(machineOf);
  const choices = groupBy(operations.map(machinesOf), (machines: number[]): string =>
    machines.toSorted().join(),
  );
  const common = [...choices.values()]
    .sort((a: number[][], b: number[][]): number => b.length - a.length)
    .slice(0, MAX_GROUPS);
  for (const group of [
    new Set(margins.keys()),
    ...common.map(([machines]: number[][]): Set<number> => new Set(machines)),
  ]) {
    if (group.size < 2 || ![...group].every(margins.has, margins)) continue;
    const within = operations.filter((each: Operation): boolean =>
      machinesOf(each).every(group.has, group),
    );
    const work = within.reduce(
      (sum: number, each: Operation): number => sum + leastWorkOf(each),
      0,
    );
    enforce(
      extraction,
      scalarProduct([1], [work]),
      [...group].reduce(
        (sum: number, machine: number): number => sum + (margins.get(machine) as number),
        0,
      ),
      group.size,
      makespan,
    );
    yield 4 * operations.length;
  }
}

/** `load + margin <= machines * makespan`. It is redundant, so numbers too large for it are no reason to refuse the model. */
function enforce(
  extraction: Extraction,
  load: IntExpr,
  margin: number,
  machines: number,
  { term }: Lateness,
): void {
  try {
    extraction.postAtMost(extraction.sum(term, -machines, extraction.sum(load)), 0 - margin);
  } catch (error) {
    if (!(error instanceof OverflowError)) throw error;
  }
}

function possibleModesOf({ modes }: Operation): Mode[] {
  return modes.filter(({ isPossible }: Mode): boolean => isPossible);
}

function machineOf({ machines, work }: Mode): number {
  return machines.length > 0 && work > 0 ? machines[0].resource : -1;
}

/** A duration that nothing fixes is taken at its least. */
function leastWorkOf(operation: Operation): number {
  return Math.min(...possibleModesOf(operation).map(({ work }: Mode): number => work));
}

/** For each operation that is sure to be there, its earliest start, and the least time from its end to the makespan. */
function pathsOf(
  { order, precedences }: Plant,
  { moments }: Lateness,
): [Float64Array, Float64Array] {
  const heads = new Float64Array(order.length);
  const tails = new Float64Array(order.length).fill(-Infinity);
  const sure = precedences.filter(
    ({ operation, follower }: Plant['precedences'][0]): boolean =>
      !operation.mayBeAbsent && !follower.mayBeAbsent,
  );
  const leaving = groupBy(sure, ({ operation }: Plant['precedences'][0]): Operation => operation);
  const longestOf = (operation: Operation): number =>
    Math.max(...possibleModesOf(operation).map(({ longest }: Mode): number => longest));
  for (const each of order)
    heads[each.index] = Math.min(
      ...possibleModesOf(each).map(({ release }: Mode): number => release),
    );
  for (const each of order) {
    for (const { follower, isEnd, offset } of leaving.get(each) ?? [])
      heads[follower.index] = Math.max(
        heads[follower.index],
        heads[each.index] + offset + (isEnd ? leastWorkOf(each) : 0),
      );
  }
  const raise = ({ operation, isEnd, offset }: Lateness['moments'][0], beyond: number): void => {
    tails[operation.index] = Math.max(
      tails[operation.index],
      beyond + offset - (isEnd ? 0 : longestOf(operation)),
    );
  };
  for (const moment of moments) if (!moment.operation.mayBeAbsent) raise(moment, 0);
  for (const each of order.toReversed())
    for (const precedence of leaving.get(each) ?? [])
      raise(precedence, leastWorkOf(precedence.follower) + tails[precedence.follower.index]);
  return [heads, tails];
}
