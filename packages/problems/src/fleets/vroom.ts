/** VROOM's problem: the highest priorities, then the most tasks, then the least cost. */
import {
  type Amount,
  type IntExpr,
  type Matrix,
  type Solution,
  type Stop,
  type Vehicle,
  scalarProduct,
  sum,
} from '@tutti-cp/all';
import { InputError } from '../input/input-error.js';
import { flatten } from '../maps/projection.js';
import type { Point } from '../maps/metrics.js';
import { type Ways, waysByMatrix } from '../maps/ways.js';
import type { Format, Problem } from '../problem.js';
import type { FileStop, FileVehicle, FleetFile } from './fleet-file.js';
import { fleetProblem, measuredBy } from './fleet-problem.js';
import { type Spot, type Task, type Van, type VroomFile, readVroom } from './vroom-file.js';
import { vroomSolution } from './vroom-solution.js';

/** Rates are by the hour and the kilometre, and legs in seconds and metres. Costs are counted in these parts. */
const PARTS = { unit: 18_000, second: 5, metre: 18 } as const;

export const format: Format = {
  recognise: (text: string): boolean =>
    /^\s*\{/.test(text) && /"vehicles"\s*:\s*\[/.test(text) && /"(jobs|shipments)"\s*:/.test(text),
  read,
};

function read(text: string): Problem {
  const vroom = readVroom(text);
  const file = fleetFileOf(vroom);
  const problem = fleetProblem(file);
  const { model, routing } = problem;
  const costs = vroom.vans.map((van: Van, i: number): IntExpr => {
    const vehicle: Vehicle = routing.vehicles[i];
    if (van.maxTasks !== undefined) model.add(vehicle.level('tasks').le(van.maxTasks));
    if (van.maxTravelTime !== undefined) model.add(vehicle.level('driving').le(van.maxTravelTime));
    const travel = van.profile.costs
      ? vehicle.level('cost').times(PARTS.unit)
      : scalarProduct(
          [PARTS.second * van.perHour, PARTS.metre * van.perKilometre],
          [vehicle.level('driving'), vehicle.distance],
        );
    return travel.plus(vehicle.used.times(PARTS.unit * van.fixed));
  });
  const served = routing.stops.map((stop: Stop): IntExpr => stop.served);
  const priorities = vroom.tasks.map(({ priority }: Task): number => priority);
  model.clearObjectives();
  if (priorities.some(Boolean)) model.maximize(scalarProduct(priorities, served));
  model.thenMaximize(sum(served)).thenMinimize(sum(costs));

  const costsOf = (solution: Solution): number[] =>
    solution.values(costs).map((parts: number): number => Math.round(parts / PARTS.unit));
  return {
    ...problem,
    ...measuredBy((solution: Solution): number =>
      costsOf(solution).reduce((a: number, b: number): number => a + b),
    ),
    toJson: (solution: Solution): unknown =>
      vroomSolution(vroom, file, problem.trips(solution), costsOf(solution)),
  };
}

function fleetFileOf({ tasks, vans }: VroomFile): FleetFile {
  const known = new Map<Matrix, Map<number, Ways>>();
  const waysOf = (matrix: Matrix, factor: number = 1): Ways => {
    const byFactor = known.get(matrix) ?? new Map<number, Ways>();
    const scaled = (row: readonly number[]): number[] =>
      row.map((time: number): number => Math.round(time / factor));
    if (!byFactor.has(factor))
      known.set(
        matrix,
        byFactor.set(factor, waysByMatrix(factor === 1 ? matrix : matrix.map(scaled))),
      );
    return byFactor.get(factor) as Ways;
  };
  const vehicles = vans.map((van: Van): FileVehicle => {
    const durations = waysOf(van.profile.durations, van.speedFactor);
    const { distances } = van.profile;
    return {
      name: `vehicle ${van.id}`,
      ...{
        start: van.start?.index,
        end: van.end?.index,
        shift: van.shift,
        maxDistance: van.maxDistance,
      },
      ...{
        capacity: amountOf(van.capacity),
        durations,
        ways: distances ? waysOf(distances) : durations,
      },
    };
  });
  const stops = tasks.map((task: Task): FileStop => {
    const isSkilled = ({ skills }: Van): boolean =>
      task.skills.every((skill: number): boolean => skills.includes(skill));
    return {
      name: `${task.type} ${task.id}`,
      ...{ at: task.index, service: task.service, window: task.windows, penalty: 0 },
      ...{ pickup: amountOf(task.pickup), delivery: amountOf(task.delivery) },
      vehicles:
        task.skills.length === 0
          ? undefined
          : vans.filter(isSkilled).map(({ id }: Van): string => `vehicle ${id}`),
    };
  });
  for (const members of [vehicles, stops]) {
    const names = new Set<string>();
    const twin = members.find(
      ({ name }: { name: string }): boolean => names.size === names.add(name).size,
    );
    if (twin !== undefined) throw new InputError(`${twin.name} comes twice`);
  }
  const ways = vehicles[0].ways as Ways;
  const spots: Spot[] = [
    ...tasks,
    ...vans.flatMap(({ start, end }: Van): Spot[] => [start ?? [], end ?? []].flat()),
  ];
  const names = Array.from({ length: ways.count }, (): string => '');
  for (const { at, name } of stops) names[at] = name;
  return {
    ...{
      name: '',
      vehicles,
      stops,
      ways,
      names,
      places: placesOf(spots, ways.count),
      timeOf: Number,
      firstNumber: 0,
    },
    depots: vehicles.flatMap(({ start, end }: FileVehicle): number[] =>
      [start ?? [], end ?? []].flat(),
    ),
    pairs: tasks.flatMap(({ type }: Task, i: number): [number, number][] =>
      type === 'pickup' ? [[i, i + 1]] : [],
    ),
    dimensions: {
      driving: { along: 'travelTime' },
      ...(vans.some(({ maxTasks }: Van): boolean => maxTasks !== undefined) && {
        tasks: { perStop: 1 },
      }),
      ...(vans.some(({ profile }: Van): boolean => profile.costs !== undefined) && {
        cost: {
          along: (vehicle: number): Matrix =>
            vans[vehicle].profile.costs ?? vans[vehicle].profile.durations,
        },
      }),
    },
  };
}

function amountOf(amount: readonly number[]): Amount {
  return Object.fromEntries(
    amount.map((each: number, unit: number): [string, number] => [`unit ${unit}`, each]),
  );
}

/** Nothing, unless all that are in use have a location. */
function placesOf(spots: readonly Spot[], count: number): Point[] | undefined {
  const locations = new Map(
    spots.flatMap(({ index, location }: Spot): [number, Point][] =>
      location ? [[index, location]] : [],
    ),
  );
  const [any] = locations.values();
  if (any === undefined || !spots.every(({ index }: Spot): boolean => locations.has(index)))
    return undefined;
  const points = Array.from(
    { length: count },
    (_: unknown, index: number): Point => locations.get(index) ?? any,
  );
  return points.every(({ y }: Point): boolean => Math.abs(y) <= 90) ? flatten(points) : points;
}
