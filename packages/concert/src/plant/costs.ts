import type { IntExpr } from '../expression.js';
import * as kinds from '../kinds/index.js';
import { LinearForm } from '../structure/linear-form.js';
import { type Part, momentOf, partsOf } from './moments.js';
import type { Lateness, Mode, Moment, Operation, Plant } from './plant.js';
import type { SequenceArgs } from './sequence-kind.js';

/** A linear form as the sum of these parts, none of which gains from a delay but `rest`. */
export interface PlantCost {
  readonly latenesses: readonly Lateness[];
  /** What it adds to choose a mode. */
  readonly fees: ReadonlyMap<Mode, number>;
  /** By machine, the factor of its set-up costs. */
  readonly rates: readonly number[];
  readonly rest: LinearForm;
}

export function plantCostOf(plant: Plant, form: LinearForm): PlantCost {
  const { modeOf, byPresence, machines } = plant;
  const latenesses: Lateness[] = [];
  const fees = new Map<Mode, number>();
  const rest = LinearForm.of(form);
  const rates = machines.map((sequence: SequenceArgs | undefined): number => {
    const rate = Math.max(0, form.terms.get(sequence?.cost as IntExpr) ?? 0);
    rest.add(-rate, sequence?.cost ?? 0);
    return rate;
  });
  for (const [term, weight] of [...rest.terms]) {
    const mode = modeOf.get(term);
    const modes = mode?.presence === term ? [mode] : byPresence.get(term)?.modes;
    for (const each of modes ?? []) fees.set(each, (fees.get(each) ?? 0) + weight);
    // An end is a start and a duration with the same weight.
    const duration = plant.byStart.get(term)?.duration;
    const time = duration && form.terms.get(duration) === weight ? term.plus(duration) : term;
    const lateness =
      modes === undefined && weight > 0 ? latenessOf(plant, time, weight) : undefined;
    if (lateness !== undefined) latenesses.push(lateness);
    if (modes !== undefined || lateness !== undefined) rest.add(-weight, lateness?.term ?? term);
  }
  return { latenesses, fees, rates, rest };
}

function latenessOf(plant: Plant, term: IntExpr, weight: number): Lateness | undefined {
  const moments: Moment[] = [];
  const [floors, standIns]: Part[][] = [[], []];
  for (const part of partsOf(LinearForm.of(term))) {
    const { form, guards } = part;
    const moment = momentOf(plant, form);
    if (form.terms.size === 0) (guards.length === 0 ? floors : standIns).push(part);
    else if (moment !== undefined && isGuardedFor(moment.operation, guards)) moments.push(moment);
    else return undefined;
  }
  const floor = floors.reduce(
    (most: number, { form }: Part): number => Math.max(most, form.constant),
    -Infinity,
  );
  // A constant under a guard is a floor if it is the same either way, and idle if it can decide nothing.
  const [first] = standIns;
  const isEither =
    standIns.length === 2 &&
    moments.length === 1 &&
    standIns[1].form.constant === first.form.constant &&
    standIns.filter(({ guards }: Part): boolean => guards.some(kinds.not.matches)).length === 1;
  if (isEither) return { term, weight, floor: Math.max(floor, first.form.constant), moments };
  const least = (sure: readonly Moment[]): number =>
    sure.reduce(
      (most: number, { operation, offset }: Moment): number =>
        Math.max(most, operation.start.domain.min + offset),
      floor,
    );
  const lowest = moments.reduce(
    (most: number, each: Moment): number =>
      Math.min(most, least([each]) + (each.isEnd ? (each.operation.duration?.domain.min ?? 0) : 0)),
    Infinity,
  );
  const highest = standIns.reduce(
    (most: number, { form }: Part): number => Math.max(most, form.constant),
    -Infinity,
  );
  const isUniform =
    standIns.length === moments.length &&
    standIns.every(({ form }: Part): boolean => form.constant === highest);
  const isIdle =
    highest <=
    least(moments.filter(({ operation }: Moment): boolean => operation.presence === undefined));
  if (moments.length === 0 || !(isIdle || (isUniform && highest <= lowest))) return undefined;
  return { term, weight, floor: Math.max(floor, highest), moments };
}

function isGuardedFor({ presence }: Operation, guards: readonly IntExpr[]): boolean {
  return guards.length === Number(presence !== undefined) && guards[0] === presence;
}
