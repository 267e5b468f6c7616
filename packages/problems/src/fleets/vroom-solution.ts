/** A solution as VROOM writes it. */
import { type FileStop, type FleetFile, type Trip, unservedIn } from './fleet-file.js';
import type { Spot, Task, VroomFile } from './vroom-file.js';

type Json = Record<string, unknown>;

interface Totals {
  readonly cost: number;
  readonly setup: number;
  readonly service: number;
  readonly duration: number;
  readonly waiting_time: number;
  readonly priority: number;
  readonly distance?: number;
  readonly delivery: readonly number[];
  readonly pickup: readonly number[];
}

/** `costs` are by vehicle. */
export function vroomSolution(
  vroom: VroomFile,
  file: FleetFile,
  trips: readonly Trip[],
  costs: readonly number[],
): Json {
  const tasks = new Map(
    file.stops.map((stop: FileStop, i: number): [FileStop, Task] => [stop, vroom.tasks[i]]),
  );
  const taskOf = (stop: FileStop): Task => tasks.get(stop) as Task;
  const hasDistances = vroom.vans.every(
    ({ profile }: VroomFile['vans'][0]): boolean => profile.distances !== undefined,
  );
  const totalsOf = (some: readonly Trip[]): Totals => {
    const visits = some.flatMap((trip: Trip): Trip['visits'] => trip.visits);
    const served = visits.map(({ stop }: Trip['visits'][0]): Task => taskOf(stop));
    const service = total(served, (task: Task): number => task.service);
    const waiting = total(visits, ({ wait }: Trip['visits'][0]): number => wait);
    const amounts = (key: 'pickup' | 'delivery'): number[] =>
      vroom.vans[0].capacity.map((_: number, unit: number): number =>
        total(served, (task: Task): number => task[key][unit]),
      );
    return {
      cost: total(some, ({ vehicle }: Trip): number => costs[file.vehicles.indexOf(vehicle)]),
      ...{
        setup: 0,
        service,
        waiting_time: waiting,
        delivery: amounts('delivery'),
        pickup: amounts('pickup'),
      },
      duration: total(some, drivingOf),
      priority: total(served, ({ priority }: Task): number => priority),
      ...(hasDistances && { distance: total(some, ({ distance }: Trip): number => distance) }),
    };
  };
  const routeOf = (trip: Trip): Json => {
    const { id, description, start, end } = vroom.vans[file.vehicles.indexOf(trip.vehicle)];
    let [duration, leftAt] = [0, trip.departure];
    const step = (
      what: Json,
      arrival: number,
      wait: number,
      service: number,
      { load, distance }: Pick<Trip, 'load' | 'distance'>,
    ): Json => {
      duration += arrival - leftAt;
      leftAt = arrival + wait + service;
      return {
        ...what,
        setup: 0,
        service,
        waiting_time: wait,
        load: Object.values(load),
        arrival,
        duration,
        violations: [],
        ...(hasDistances && { distance }),
      };
    };
    const last = trip.visits[trip.visits.length - 1];
    const steps = [
      start &&
        step({ type: 'start', ...whereIs(start) }, trip.departure, 0, 0, { ...trip, distance: 0 }),
      ...trip.visits.map((visit: Trip['visits'][0]): Json =>
        step(
          whatIs(taskOf(visit.stop)),
          visit.arrival - visit.wait,
          visit.wait,
          taskOf(visit.stop).service,
          visit,
        ),
      ),
      end &&
        step({ type: 'end', ...whereIs(end) }, leftAt + drivingOf(trip) - duration, 0, 0, {
          ...trip,
          load: last.load,
        }),
    ];
    return {
      vehicle: id,
      description,
      ...totalsOf([trip]),
      steps: steps.filter(Boolean),
      violations: [],
    };
  };
  const unassigned = unservedIn(file, trips).map(taskOf).map(whatIs);
  const summary = {
    ...totalsOf(trips),
    routes: trips.length,
    unassigned: unassigned.length,
    violations: [],
  };
  return { code: 0, summary, unassigned, routes: trips.map(routeOf) };
}

function drivingOf({ vehicle: { durations }, places }: Trip): number {
  return total(
    [...places.keys()].slice(1),
    (i: number): number => durations?.between(places[i - 1], places[i]) ?? 0,
  );
}

function whereIs({ index, location }: Spot): Json {
  return { location: location && [location.x, location.y], location_index: index };
}

function whatIs(task: Task): Json {
  return { type: task.type, id: task.id, description: task.description, ...whereIs(task) };
}

function total<Item>(items: readonly Item[], of: (item: Item) => number): number {
  return items.reduce((sum: number, item: Item): number => sum + of(item), 0);
}
