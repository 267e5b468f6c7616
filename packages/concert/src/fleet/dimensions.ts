/** Time, distance, loads and the user's own quantities, each as a dimension without its variables. */
import { MAX_VALUE, type Range } from '../domain.js';
import { ModelError, describe } from '../errors.js';
import { totalOf } from '../lists.js';
import {
  type CheckedProblem,
  type CheckedStop,
  type CheckedVehicle,
  requireWhole,
} from './checking.js';
import type { Geography } from './geography.js';
import type { DimensionArgs } from './kind.js';
import type { DimensionOptions } from './problem.js';

export type Rules = Omit<DimensionArgs, 'levels'>;

/** Room for the times that other constraints name. With no end at all, a cycle of them would creep for ever. */
const LEEWAY = 1_000_000;
const FROM_ZERO: readonly Range[] = [[0, 0]];

export function unitsOf({ vehicles, stops }: CheckedProblem): string[] {
  const amounts = [
    ...vehicles.map(({ capacity }: CheckedVehicle): Iterable<string> => capacity?.keys() ?? []),
    ...stops.map(({ pickup, delivery }: CheckedStop): string[] => [
      ...pickup.keys(),
      ...(delivery?.keys() ?? []),
    ]),
  ];
  return [...new Set(amounts.flatMap((units: Iterable<string>): string[] => [...units]))];
}

/** By name: `time`, `distance`, the units, and then the user's own. */
export function dimensionsOf(problem: CheckedProblem, geography: Geography): Map<string, Rules> {
  const all = new Map([
    ['time', timeOf(problem, geography)],
    ['distance', distanceOf(problem, geography)],
  ]);
  const add = (name: string, rules: Rules): void => {
    if (all.has(name))
      throw new ModelError(
        `routing: ${describe(name)} is taken as the name of a unit or dimension`,
      );
    all.set(name, rules);
  };
  for (const unit of unitsOf(problem)) add(unit, loadOf(unit, problem));
  for (const [name, each] of problem.dimensions) add(name, ownOf(name, each, problem, geography));
  for (const { amounts = {}, subject } of problem.stops) {
    for (const [name, amount] of Object.entries(amounts)) {
      if (!problem.dimensions.has(name))
        throw new ModelError(`${subject}: there is no dimension ${describe(name)}`);
      requireWhole(subject, `amounts.${name}`, amount, -MAX_VALUE);
    }
  }
  return all;
}

/** Without a shift, a vehicle has from time 0 until any route would be over that began after all windows. */
function timeOf({ vehicles, stops }: CheckedProblem, geography: Geography): Rules {
  const amounts = stops.map(({ service = 0 }: CheckedStop): number => service);
  const latest = stops.reduce(
    (most: number, { windows }: CheckedStop): number => Math.max(most, windows?.at(-1)?.[1] ?? 0),
    0,
  );
  const driving = (stops.length + 1) * geography.longestBy(geography.durations);
  const horizon = Math.min(MAX_VALUE, LEEWAY + latest + totalOf(amounts) + driving);
  return {
    windows: [...vehicles.map((): undefined => undefined), ...stops.map(hardWindowsOf)],
    limits: vehicles.map(({ shift }: CheckedVehicle): Range => shift ?? [0, horizon]),
    travels: geography.durations,
    rate: 1,
    amounts,
    preloads: undefined,
    waits: true,
  };
}

function hardWindowsOf({
  windows,
  earlyCost,
  lateCost,
}: CheckedStop): readonly Range[] | undefined {
  if (windows === undefined || (earlyCost ?? lateCost) === undefined) return windows;
  const open = earlyCost === undefined ? windows[0][0] : -MAX_VALUE;
  return [[open, lateCost === undefined ? windows[windows.length - 1][1] : MAX_VALUE]];
}

function distanceOf({ vehicles, stops }: CheckedProblem, geography: Geography): Rules {
  const most = Math.min(MAX_VALUE, (stops.length + 1) * geography.longestBy(geography.distances));
  return {
    windows: startingIn(FROM_ZERO, vehicles, stops),
    limits: vehicles.map(({ maxDistance = most }: CheckedVehicle): Range => [0, maxDistance]),
    travels: geography.distances,
    rate: 1,
    amounts: stops.map((): number => 0),
    preloads: undefined,
    waits: false,
  };
}

function loadOf(unit: string, { vehicles, stops, pairs }: CheckedProblem): Rules {
  const pickups = stops.map(({ pickup }: CheckedStop): number => pickup.get(unit) ?? 0);
  const deliveries = stops.map(({ delivery }: CheckedStop): number => delivery?.get(unit) ?? 0);
  const preloads = [...deliveries];
  for (const [first, second] of pairs) {
    if (stops[second].delivery === undefined) deliveries[second] = pickups[first];
    preloads[second] = Math.max(0, deliveries[second] - pickups[first]);
  }
  const most = Math.min(MAX_VALUE, totalOf(pickups) + totalOf(preloads));
  const limitOf = ({ capacity, subject }: CheckedVehicle): Range => {
    if (capacity?.has(unit) === false)
      throw new ModelError(`${subject}: capacity lacks the unit ${describe(unit)}`);
    return [0, capacity?.get(unit) ?? most];
  };
  const isPreloaded = preloads.some(Boolean);
  return {
    windows: startingIn(isPreloaded ? undefined : FROM_ZERO, vehicles, stops),
    limits: vehicles.map(limitOf),
    travels: undefined,
    rate: 0,
    amounts: pickups.map((pickup: number, stop: number): number => pickup - deliveries[stop]),
    preloads: isPreloaded ? preloads : undefined,
    waits: false,
  };
}

function ownOf(
  name: string,
  { range = [0, MAX_VALUE], start = 0, perStop = 0, along, rate = 1 }: DimensionOptions,
  { vehicles, stops }: CheckedProblem,
  geography: Geography,
): Rules {
  const subject = `routing: dimension ${describe(name)}: along`;
  const travelOf = (_: unknown, vehicle: number): number => {
    if (along === 'distance') return geography.distances[vehicle];
    if (along === 'travelTime') return geography.durations[vehicle];
    if (typeof along === 'string')
      throw new ModelError(`${subject} must be distance, travelTime or a matrix`);
    return geography.addMatrix(
      subject,
      typeof along === 'function' ? along(vehicle) : (along ?? []),
    );
  };
  const amountOf = ({ amounts = {} }: CheckedStop): number =>
    Object.hasOwn(amounts, name) ? amounts[name] : perStop;
  return {
    windows: startingIn([typeof start === 'number' ? [start, start] : start], vehicles, stops),
    limits: vehicles.map((): Range => range),
    travels: along === undefined ? undefined : vehicles.map(travelOf),
    rate,
    amounts: stops.map(amountOf),
    preloads: undefined,
    waits: false,
  };
}

function startingIn(
  window: readonly Range[] | undefined,
  vehicles: readonly unknown[],
  stops: readonly unknown[],
): Rules['windows'] {
  return [...vehicles.map((): typeof window => window), ...stops.map((): undefined => undefined)];
}
