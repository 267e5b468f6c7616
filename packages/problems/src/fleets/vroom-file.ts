/** Reads the JSON that VROOM takes, as far as Tutti supports it. */
import { MAX_VALUE, type Matrix, type Range } from '@tutti-cp/all';
import { JsonField } from '../input/json-field.js';
import { parseJson } from '../input/json.js';
import type { Point } from '../maps/metrics.js';
import { MAX_MATRIX, MAX_PLACES } from '../maps/ways.js';

export interface Profile {
  readonly durations: Matrix;
  readonly distances: Matrix | undefined;
  readonly costs: Matrix | undefined;
}

export interface Spot {
  readonly index: number;
  readonly location: Point | undefined;
}

export interface Task extends Spot {
  readonly type: 'job' | 'pickup' | 'delivery';
  readonly id: number;
  readonly description: string | undefined;
  readonly service: number;
  readonly windows: readonly Range[] | undefined;
  readonly pickup: readonly number[];
  readonly delivery: readonly number[];
  readonly skills: readonly number[];
  readonly priority: number;
}

export interface Van {
  readonly id: number;
  readonly description: string | undefined;
  readonly profile: Profile;
  readonly start: Spot | undefined;
  readonly end: Spot | undefined;
  readonly capacity: readonly number[];
  readonly skills: readonly number[];
  readonly shift: Range | undefined;
  readonly speedFactor: number;
  readonly fixed: number;
  readonly perHour: number;
  readonly perKilometre: number;
  readonly maxTasks: number | undefined;
  readonly maxTravelTime: number | undefined;
  readonly maxDistance: number | undefined;
}

export interface VroomFile {
  /** A shipment's pickup is followed by its delivery. */
  readonly tasks: readonly Task[];
  readonly vans: readonly Van[];
}

const STEP_KEYS = ['id', 'description', 'location', 'location_index', 'service', 'time_windows'];
const VEHICLE_KEYS = [
  ...['id', 'description', 'type', 'profile', 'start', 'start_index', 'end', 'end_index'],
  ...['capacity', 'costs', 'skills', 'time_window', 'speed_factor'],
  ...['max_tasks', 'max_travel_time', 'max_distance'],
];
const SECONDS_PER_HOUR = 3600;

export function readVroom(text: string): VroomFile {
  const root = new JsonField(parseJson(text), '').only([
    'jobs',
    'shipments',
    'vehicles',
    'matrices',
    'matrix',
  ]);
  const profiles = profilesIn(root);
  const { length: places } = [...profiles.values()][0].durations;
  const vehicles = root.at('vehicles').items(MAX_PLACES).map(named('vehicle'));
  if (vehicles.length === 0) throw root.at('vehicles').error('must not be empty');
  const units = vehicles[0].at('capacity').optional()?.items().length ?? 0;
  const jobs = (root.at('jobs').optional()?.items(MAX_PLACES) ?? [])
    .map(named('job'))
    .map((job: JsonField): Task => {
      job.only([...STEP_KEYS, 'delivery', 'pickup', 'amount', 'skills', 'priority']);
      const isOld = !job.at('delivery').optional() && !job.at('pickup').optional();
      const delivery = amountOf(job.at(isOld ? 'amount' : 'delivery'), units);
      return {
        ...stepOf(job, job, places),
        type: 'job',
        delivery,
        pickup: amountOf(job.at('pickup'), units),
      };
    });
  const halves = (root.at('shipments').optional()?.items(MAX_PLACES) ?? []).flatMap(
    (shipment: JsonField): Task[] => {
      shipment.only(['pickup', 'delivery', 'amount', 'skills', 'priority']);
      const [amount, none] = [
        amountOf(shipment.at('amount'), units),
        new Array<number>(units).fill(0),
      ];
      return (['pickup', 'delivery'] as const).map((type: 'pickup' | 'delivery'): Task => {
        const other = type === 'pickup' ? 'delivery' : 'pickup';
        if (!shipment.at(type).optional() && shipment.at(other).optional())
          throw named(other)(shipment.at(other)).error(`has no ${type} in its shipment`);
        const step = named(type)(shipment.at(type)).only(STEP_KEYS);
        return {
          ...stepOf(step, shipment, places),
          type,
          pickup: none,
          delivery: none,
          [type]: amount,
        };
      });
    },
  );
  const vans = vehicles.map((vehicle: JsonField): Van => vanOf(vehicle, profiles, places, units));
  return { tasks: [...jobs, ...halves], vans };
}

/** From here on, errors name it by its id. */
function named(noun: string): (field: JsonField) => JsonField {
  return (field: JsonField): JsonField =>
    field.as(`${noun} ${field.at('id').whole(0, Number.MAX_SAFE_INTEGER)}`);
}

function profilesIn(root: JsonField): Map<string, Profile> {
  let size: number | undefined;
  const matrixOf = (field: JsonField): Matrix => {
    const rows = field.items(MAX_MATRIX);
    if (rows.length !== (size ??= rows.length) || size === 0)
      throw field.error(`has ${rows.length} rows, but ${size || 'some'} are needed`);
    return rows.map((row: JsonField, index: number): readonly number[] => {
      const entries = row.wholes(0, MAX_VALUE);
      if (entries.length === size) return entries;
      throw row.error(`has ${entries.length} entries for ${size} places${ownerOf(root, index)}`);
    });
  };
  const profiles = new Map<string, Profile>();
  const old = root.at('matrix').optional();
  if (old)
    profiles.set('car', { durations: matrixOf(old), distances: undefined, costs: undefined });
  for (const [name, field] of root.at('matrices').optional()?.entries() ?? []) {
    field.only(['durations', 'distances', 'costs']);
    const [distances, costs] = ['distances', 'costs'].map(
      (key: string): Matrix | undefined => field.at(key).optional() && matrixOf(field.at(key)),
    );
    profiles.set(name, { durations: matrixOf(field.at('durations')), distances, costs });
  }
  if (profiles.size > 0) return profiles;
  throw root.at('matrices').error('is needed, since Tutti asks no routing server for travel times');
}

function ownerOf(root: JsonField, index: number): string {
  const job = root
    .at('jobs')
    .optional()
    ?.items()
    .find((each: JsonField): boolean => each.at('location_index').value === index);
  return job === undefined
    ? ''
    : `: it is the row of job ${job.at('id').whole(0, Number.MAX_SAFE_INTEGER)}`;
}

function stepOf(
  step: JsonField,
  owner: JsonField,
  places: number,
): Omit<Task, 'type' | 'pickup' | 'delivery'> {
  const windows = step.at('time_windows').optional()?.items().map(windowOf);
  if (windows?.length === 0) throw step.at('time_windows').error('must not be empty');
  return {
    ...spotOf(step, 'location', places),
    id: step.at('id').value as number,
    description: step.at('description').optional()?.text(),
    service: step.at('service').optional()?.whole(0, MAX_VALUE) ?? 0,
    windows,
    skills: owner.at('skills').optional()?.wholes(0, Number.MAX_SAFE_INTEGER) ?? [],
    priority: owner.at('priority').optional()?.whole(0, 100) ?? 0,
  };
}

function vanOf(
  field: JsonField,
  profiles: ReadonlyMap<string, Profile>,
  places: number,
  units: number,
): Van {
  const limit = (key: string): number | undefined =>
    field.at(key).optional() && Math.min(MAX_VALUE, field.at(key).whole(0, Infinity));
  const terminal = (key: string): Spot | undefined =>
    (field.at(key).optional() || field.at(`${key}_index`).optional()) && spotOf(field, key, places);
  const costs = field
    .only(VEHICLE_KEYS)
    .at('costs')
    .optional()
    ?.only(['fixed', 'per_hour', 'per_km']);
  const cost = (key: string): number | undefined => costs?.at(key).optional()?.whole(0, MAX_VALUE);
  const name = field.at('profile').optional()?.text() ?? 'car';
  const profile = profiles.get(name);
  if (profile === undefined)
    throw field.error(
      `has the profile ${JSON.stringify(name.slice(0, 40))}, which is not among the matrices`,
    );
  const [perHour, perKilometre] = [cost('per_hour') ?? SECONDS_PER_HOUR, cost('per_km') ?? 0];
  if (profile.costs && (perHour !== SECONDS_PER_HOUR || perKilometre > 0))
    throw field.error('has rates of its own beside a matrix of costs');
  if (!profile.distances && (perKilometre > 0 || limit('max_distance') !== undefined))
    throw field.error('needs a matrix of distances');
  return {
    id: field.at('id').value as number,
    description: field.at('description').optional()?.text(),
    ...{ profile, perHour, perKilometre, fixed: cost('fixed') ?? 0 },
    ...{ start: terminal('start'), end: terminal('end') },
    capacity: amountOf(field.at('capacity'), units),
    skills: field.at('skills').optional()?.wholes(0, Number.MAX_SAFE_INTEGER) ?? [],
    shift: field.at('time_window').optional() && windowOf(field.at('time_window')),
    speedFactor: field.at('speed_factor').optional()?.number(0.01, 5) ?? 1,
    ...{
      maxTasks: limit('max_tasks'),
      maxTravelTime: limit('max_travel_time'),
      maxDistance: limit('max_distance'),
    },
  };
}

function spotOf(field: JsonField, key: string, places: number): Spot {
  const pair = field.at(key).optional()?.items();
  if (pair !== undefined && pair.length !== 2)
    throw field.at(key).error('must be a longitude and a latitude');
  const [x, y] = pair?.map((each: JsonField): number => each.number(-1e15, 1e15)) ?? [];
  return { index: field.at(`${key}_index`).whole(0, places - 1), location: pair && { x, y } };
}

/** An end beyond the largest value stands for none. */
function windowOf(field: JsonField): Range {
  const ends = field.items();
  if (ends.length !== 2) throw field.error('must be a start and an end');
  const [open, close] = [ends[0].whole(0, MAX_VALUE), ends[1].whole(0, Infinity)];
  if (open > close) throw field.error(`closes at ${close}, before it opens at ${open}`);
  return [open, Math.min(MAX_VALUE, close)];
}

function amountOf(field: JsonField, units: number): readonly number[] {
  const amount = field.optional()?.wholes(0, MAX_VALUE) ?? new Array<number>(units).fill(0);
  if (amount.length === units) return amount;
  throw field.error(
    `has ${amount.length} numbers, but the capacity of the first vehicle has ${units}`,
  );
}
