/** Checks a routing problem, and brings it into one form. Each error names the stop or vehicle. */
import { Domain, MAX_VALUE, type Range } from '../domain.js';
import { ModelError, describe } from '../errors.js';
import { requireOptions } from '../options.js';
import type {
  Amount,
  DimensionOptions,
  RoutingProblem,
  StopOptions,
  VehicleOptions,
} from './problem.js';

/** The unit of an amount that is a plain number. */
export const PLAIN_UNIT = 'load';

type Amounts = ReadonlyMap<string, number>;

interface Named {
  readonly name: string;
  /** How errors begin. */
  readonly subject: string;
}

export interface CheckedVehicle extends Omit<VehicleOptions, 'name' | 'capacity'>, Named {
  readonly capacity: Amounts | undefined;
}

export interface CheckedStop extends Omit<StopOptions, 'name' | 'delivery' | 'pickup'>, Named {
  readonly windows: readonly Range[] | undefined;
  readonly delivery: Amounts | undefined;
  readonly pickup: Amounts;
}

export interface CheckedProblem extends Pick<RoutingProblem, 'travel'> {
  readonly vehicles: readonly CheckedVehicle[];
  readonly stops: readonly CheckedStop[];
  readonly pairs: readonly (readonly number[])[];
  readonly dimensions: ReadonlyMap<string, DimensionOptions>;
  readonly stopNames: Names;
  readonly vehicleNames: Names;
}

const VEHICLE_NUMBERS = [
  ...(['count', 'maxDistance', 'maxDuration'] as const),
  ...(['fixedCost', 'distanceCost', 'durationCost'] as const),
];
const STOP_NUMBERS = ['service', 'earlyCost', 'lateCost', 'penalty', 'prize'] as const;
const MAX_VEHICLES = 100_000;

/** Finds stops or vehicles by name or by index. */
export class Names {
  private readonly noun: string;
  private readonly indices: Map<string, number> = new Map();

  constructor(noun: string, members: readonly Named[]) {
    this.noun = noun;
    for (const [index, { name }] of members.entries()) {
      if (this.indices.has(name))
        throw new ModelError(`routing: two ${noun}s are named ${describe(name)}`);
      this.indices.set(name, index);
    }
  }

  find(key: string | number): number | undefined {
    if (typeof key !== 'number') return this.indices.get(key);
    return Number.isInteger(key) && key >= 0 && key < this.indices.size ? key : undefined;
  }

  require(subject: string, key: string | number): number {
    const index = this.find(key);
    if (index !== undefined) return index;
    throw new ModelError(`${subject}: there is no ${this.noun} ${describe(key)}`);
  }
}

export function checked(problem: RoutingProblem): CheckedProblem {
  requireOptions('routing', problem, ['vehicles', 'stops', 'pairs', 'travel', 'dimensions']);
  const { travel, pairs = [], dimensions = {} } = problem;
  const vehicles: CheckedVehicle[] = [];
  for (const each of listOf('routing', 'vehicles', problem.vehicles)) addVehicles(each, vehicles);
  if (vehicles.length === 0) throw new ModelError('routing: there must be a vehicle');
  const stops = listOf('routing', 'stops', problem.stops).map(checkedStop);
  const stopNames = new Names('stop', stops);
  for (const [name, each] of Object.entries(dimensions)) checkDimension(name, each);
  return {
    travel,
    vehicles,
    stops,
    pairs: checkedPairs(listOf('routing', 'pairs', pairs), stops, stopNames),
    dimensions: new Map(Object.entries(dimensions)),
    stopNames,
    vehicleNames: new Names('vehicle', vehicles),
  };
}

function addVehicles(given: VehicleOptions, vehicles: CheckedVehicle[]): void {
  const { name, subject } = namesOf('vehicle', given, vehicles.length);
  const others = ['name', 'depot', 'start', 'end', 'shift', 'capacity', 'travel'] as const;
  const { count, depot, shift } = requireOptions(subject, given, [...others, ...VEHICLE_NUMBERS]);
  for (const key of VEHICLE_NUMBERS) requireWhole(subject, key, given[key] ?? 0);
  requireWhole(subject, 'count', count ?? 1, 0, MAX_VEHICLES);
  if (shift !== undefined) requireRange(subject, 'shift', shift);
  const { start = depot, end = depot } = given;
  const capacity = amountsOf(subject, 'capacity', given.capacity);
  for (let copy = 1; copy <= (count ?? 1); copy++) {
    const numbered = count === undefined ? name : `${name} ${copy}`;
    const own = given.name === undefined ? `vehicle ${vehicles.length}` : numbered;
    vehicles.push({ ...given, name: own, subject, start, end, capacity });
  }
}

function checkedStop(given: StopOptions, index: number): CheckedStop {
  const { name, subject } = namesOf('stop', given, index);
  const others = ['name', 'at', 'window', 'delivery', 'pickup', 'vehicles', 'amounts'] as const;
  const { window, vehicles = [] } = requireOptions(subject, given, [...others, ...STOP_NUMBERS]);
  for (const key of STOP_NUMBERS) requireWhole(subject, key, given[key] ?? 0);
  listOf(subject, 'vehicles', vehicles);
  const windows = Array.isArray(window?.[0]) ? (window as Range[]) : window && [window as Range];
  for (const each of windows ?? []) requireRange(subject, 'window', each);
  return {
    ...given,
    name,
    subject,
    windows: windows && Domain.union(windows).ranges,
    delivery: amountsOf(subject, 'delivery', given.delivery),
    pickup: amountsOf(subject, 'pickup', given.pickup) ?? new Map(),
  };
}

function checkedPairs(
  pairs: NonNullable<RoutingProblem['pairs']>,
  stops: readonly CheckedStop[],
  names: Names,
): number[][] {
  const paired = new Set<number>();
  return pairs.map((pair: readonly (string | number)[], i: number): number[] => {
    const subject = `routing: pairs[${i}]`;
    if (listOf(subject, 'it', pair).length !== 2)
      throw new ModelError(`${subject} must be two stops, but is ${describe(pair.join(', '))}`);
    return pair.map((key: string | number): number => {
      const stop = names.require(`${subject}, ${describe(pair.join(' to '))}`, key);
      if (paired.has(stop)) throw new ModelError(`${stops[stop].subject} is paired twice`);
      paired.add(stop);
      return stop;
    });
  });
}

function checkDimension(name: string, given: DimensionOptions): void {
  const subject = `routing: dimension ${describe(name)}`;
  requireOptions(subject, given, ['range', 'start', 'perStop', 'along', 'rate']);
  const { range = [0, 0], start = 0, perStop = 0, rate = 1 } = given;
  requireRange(subject, 'range', range);
  if (Array.isArray(start)) requireRange(subject, 'start', start);
  else requireWhole(subject, 'start', start, -MAX_VALUE);
  requireWhole(subject, 'perStop', perStop, -MAX_VALUE);
  requireWhole(subject, 'rate', rate, -MAX_VALUE);
}

function namesOf(noun: string, given: { readonly name?: string }, index: number): Named {
  const name = given?.name ?? `${noun} ${index}`;
  if (typeof name !== 'string')
    throw new ModelError(`routing: the name of ${noun} ${index} must be a string`);
  return { name, subject: `routing: ${noun} ${describe(given?.name ?? index)}` };
}

function amountsOf(subject: string, key: string, amount: Amount | undefined): Amounts | undefined {
  if (amount === undefined) return undefined;
  const isByUnit = typeof amount === 'object' && amount !== null && !Array.isArray(amount);
  const amounts = new Map(Object.entries(isByUnit ? amount : { [PLAIN_UNIT]: amount as number }));
  for (const [unit, each] of amounts)
    requireWhole(subject, isByUnit ? `${key}.${unit}` : key, each);
  return amounts;
}

export function listOf<Item>(subject: string, key: string, list: readonly Item[]): readonly Item[] {
  if (Array.isArray(list)) return list;
  throw new ModelError(`${subject}: ${key} must be an array, but is ${describe(list)}`);
}

export function requireWhole(
  subject: string,
  key: string,
  value: unknown,
  min: number = 0,
  max: number = MAX_VALUE,
): void {
  if (Number.isInteger(value) && (value as number) >= min && (value as number) <= max) return;
  throw new ModelError(
    `${subject}: ${key} must be a whole number from ${min} to ${max}, but is ${describe(value)}`,
  );
}

function requireRange(subject: string, key: string, range: unknown): void {
  if (!Array.isArray(range) || range.length !== 2)
    throw new ModelError(`${subject}: ${key} must be [from, to], but is ${describe(range)}`);
  for (const end of range) requireWhole(subject, `each end of ${key}`, end, -MAX_VALUE);
  if (range[0] > range[1])
    throw new ModelError(
      `${subject}: ${key} closes at ${range[1]}, before it opens at ${range[0]}`,
    );
}
