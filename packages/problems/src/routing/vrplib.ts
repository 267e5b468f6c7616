/** A file of VRPLIB as a fleet: with windows, service times, limits on routes and several depots. */
import { MAX_VALUE } from '@tutti-cp/all';
import { Digits, type Window } from '../fleets/fields.js';
import type { FileStop, FileVehicle } from '../fleets/fleet-file.js';
import { fleetProblem } from '../fleets/fleet-problem.js';
import { InputError } from '../input/input-error.js';
import { type Point, scaledMetric } from '../maps/metrics.js';
import { MAX_CIRCUIT, MAX_PLACES, type Ways, waysByMatrix, waysByMetric } from '../maps/ways.js';
import type { Problem } from '../problem.js';
import type { TsplibFile } from './tsplib-file.js';

/** What the file asks for, as far as all of its kind agree. */
export interface Deliveries {
  readonly demands: readonly number[];
  readonly capacity: number;
  readonly depots: readonly number[];
  readonly customers: readonly number[];
  /** The most vehicles, if the file says. */
  readonly stated: number | undefined;
}

export function hasTimes({
  windows,
  services,
  service,
  maxLength,
  maxDuration,
}: TsplibFile): boolean {
  return [windows, services, service, maxLength, maxDuration].some(
    (part: unknown): boolean => part !== undefined,
  );
}

export function vrplibProblem(file: TsplibFile, deliveries: Deliveries): Problem {
  const { demands, capacity, depots, customers, stated } = deliveries;
  const { windows, services, service = 0, maxLength, maxDuration } = file;
  const times = [...(windows?.flat() ?? []), ...(services ?? [service])];
  // The published values of the files with windows rest on distances that are cut to one decimal.
  const isCut = windows !== undefined && file.metric === 'EUC_2D' && !file.digits;
  const digits = file.digits ?? (isCut ? new Digits(1) : Digits.of(times, 3));
  const within = (value: number | undefined): number | undefined =>
    value && Math.min(MAX_VALUE, digits.down(value));
  const windowAt = (node: number): Window | undefined => {
    const window = windows && digits.window(windows[node]);
    return window && [window[0], Math.min(MAX_VALUE, window[1])];
  };
  const vehicle = (depot: number, i: number): FileVehicle => ({
    ...{ name: String(i + 1), start: depot, end: depot, capacity },
    ...{ shift: windowAt(depot), maxDuration: within(maxDuration) },
  });
  const stop = (at: number): FileStop => {
    const time = digits.up(services?.[at] ?? service);
    const amounts = maxLength === undefined ? undefined : { length: time };
    return {
      name: String(at + 1),
      at,
      delivery: demands[at],
      window: windowAt(at),
      service: time,
      amounts,
    };
  };
  const problem = fleetProblem({
    ...{ name: file.name, places: file.places, amounts: demands, depots },
    ways: isCut
      ? waysByMetric(file.points as Point[], scaledMetric('euclidean', 10, 'down'))
      : scaled(file, digits),
    vehicles: homesOf(file, deliveries).map(vehicle),
    stops: customers.map(stop),
    ...(maxLength !== undefined && {
      dimensions: { length: { along: 'distance', range: [0, within(maxLength) as number] } },
    }),
    ...(digits.decimals > 0 && { distanceOf: digits.inUnits }),
    ...(hasTimes(file) && { timeOf: digits.inUnits }),
  });
  const { model, routing } = problem;
  if (stated !== undefined && routing.vehicles.length > stated)
    model.add(routing.vehiclesUsed.le(stated));
  return problem;
}

/** Distances stay whole numbers of the file, which times with decimals make larger in the model. */
function scaled({ ways, size, digits }: TsplibFile, { scale }: Digits): Ways {
  if (scale === 1 || digits !== undefined) return ways;
  if (size > MAX_CIRCUIT)
    throw new InputError(`with more than ${MAX_CIRCUIT} nodes, times must be whole numbers`);
  return waysByMatrix(
    ways
      .matrix()
      .map((row: readonly number[]): number[] => row.map((leg: number): number => leg * scale)),
  );
}

/** The depot of each vehicle. Unless the file says, any depot may send them all. */
function homesOf(
  file: TsplibFile,
  { demands, capacity, depots, customers, stated }: Deliveries,
): number[] {
  const stray = file.homes?.findIndex((home: number): boolean => !depots.includes(home)) ?? -1;
  if (stray >= 0) throw new InputError(`vehicle ${stray + 1} starts from a node that is no depot`);
  // Of two routes that are less than half full, one vehicle could drive both.
  const demand = demands.reduce((a: number, b: number): number => a + b);
  const enough =
    hasTimes(file) || file.metric === 'EXPLICIT'
      ? Infinity
      : 2 * Math.ceil(demand / Math.max(1, capacity)) + 1;
  const count = Math.max(1, Math.min(stated ?? enough, customers.length));
  if (file.homes === undefined && count * depots.length > MAX_PLACES)
    throw new InputError(
      `${count} vehicles at each of ${depots.length} depots are more than ${MAX_PLACES}: lower VEHICLES`,
    );
  return (
    file.homes ?? depots.flatMap((depot: number): number[] => new Array<number>(count).fill(depot))
  );
}
