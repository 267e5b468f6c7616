/** What every routing file comes to, and the problem that it poses. */
import {
  type Model,
  type Plan,
  type Route,
  type Routing,
  type RoutingProblem,
  type Solution,
  type StopOptions,
  type VehicleOptions,
  type Visit,
  routing,
} from '@tutti-cp/all';
import type { Territory } from '../maps/map.js';
import type { Ways } from '../maps/ways.js';

/** Places are numbered as in the file's `Ways`. */
export interface FileVehicle extends Omit<VehicleOptions, 'count' | 'depot' | 'travel'> {
  readonly name: string;
  readonly start: number | undefined;
  readonly end: number | undefined;
  /** In place of the file's. */
  readonly ways?: Ways;
  readonly durations?: Ways;
}

export interface FileStop extends StopOptions {
  readonly name: string;
  readonly at: number;
}

export interface FleetFile extends Territory, Pick<RoutingProblem, 'dimensions'> {
  readonly vehicles: readonly FileVehicle[];
  readonly stops: readonly FileStop[];
  /** By index. */
  readonly pairs?: readonly (readonly [number, number])[];
  /** The travel times, where they are not the distances; on the same metric or on a matrix, as those. */
  readonly durations?: Ways;
  /** The number that the file has for its first place. The default is 1. */
  readonly firstNumber?: number;
  /** From the model's whole numbers to the file's units. Without `timeOf`, the file has no times. */
  readonly distanceOf?: (whole: number) => number;
  readonly loadOf?: (whole: number) => number;
  readonly timeOf?: (whole: number) => number | string;
}

/** A route with the file's own records in place of their names. */
export interface Trip extends Omit<Route, 'vehicle' | 'visits'> {
  readonly vehicle: FileVehicle;
  readonly visits: readonly (Omit<Visit, 'stop'> & { readonly stop: FileStop })[];
  /** From its start to its end, as far as it has those. */
  readonly places: readonly number[];
}

export function routingOf(model: Model, file: FleetFile): Routing {
  const { at } = file.ways;
  const vehicleOf = ({
    ways = file.ways,
    durations = file.durations,
    start,
    end,
    ...rest
  }: FileVehicle): VehicleOptions => {
    const { travel } = ways;
    const timing = travel.distances
      ? { durations: durations?.matrix() }
      : { speed: durations && (travel.scale as number) / (durations.travel.scale as number) };
    const [from, to] = [start, end].map(
      (place: number | undefined): StopOptions['at'] | undefined =>
        place === undefined ? place : at(place),
    );
    return { ...rest, start: from, end: to, travel: { ...travel, ...timing } };
  };
  return routing(model, {
    vehicles: file.vehicles.map(vehicleOf),
    stops: file.stops.map((stop: FileStop): StopOptions => ({ ...stop, at: at(stop.at) })),
    pairs: file.pairs,
    dimensions: file.dimensions,
  });
}

export function tripsOf(file: FleetFile, fleet: Routing, solution: Solution): Trip[] {
  const plan: Plan = fleet.plan(solution);
  return plan.routes.map((route: Route): Trip => {
    const vehicle = file.vehicles[fleet.vehicle(route.vehicle).index];
    const visits = route.visits.map((visit: Visit): Trip['visits'][0] => ({
      ...visit,
      stop: file.stops[fleet.stop(visit.stop).index],
    }));
    const places = [
      vehicle.start ?? [],
      visits.map(({ stop }: Trip['visits'][0]): number => stop.at),
      vehicle.end ?? [],
    ].flat();
    return { ...route, vehicle, visits, places };
  });
}

export function unservedIn(file: FleetFile, trips: readonly Trip[]): FileStop[] {
  const served = new Set(
    trips.flatMap(({ visits }: Trip): FileStop[] =>
      visits.map(({ stop }: Trip['visits'][0]): FileStop => stop),
    ),
  );
  return file.stops.filter((stop: FileStop): boolean => !served.has(stop));
}
