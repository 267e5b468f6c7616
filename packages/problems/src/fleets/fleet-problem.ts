import { Model, type Routing, type Solution, type SolveResult } from '@tutti-cp/all';
import { drawMap } from '../maps/map.js';
import { firstViolation } from '../models/violation.js';
import { tableOf } from '../csv.js';
import type { Problem, Table } from '../problem.js';
import { faultIn } from './fleet-check.js';
import {
  type FileStop,
  type FleetFile,
  type Trip,
  routingOf,
  tripsOf,
  unservedIn,
} from './fleet-file.js';
import { timelineOf } from './timeline.js';

export interface FleetProblem extends Problem {
  readonly routing: Routing;
  trips(solution: Solution): Trip[];
}

/** A route in the file's numbers and units. `load` is the most that is on board. */
interface Summary {
  readonly vehicle: string;
  readonly tour: readonly number[];
  readonly load: number;
  readonly length: number;
  readonly departure?: number | string;
  readonly finish?: number | string;
  readonly visits: readonly { readonly stop: string; readonly arrival?: number | string }[];
}

/** The shortest routes, unless the caller gives the model other objectives. */
export function fleetProblem(file: FleetFile): FleetProblem {
  const { distanceOf = Number, timeOf } = file;
  const model = new Model();
  const routing = routingOf(model, file);
  model.minimize(routing.distance);
  const trips = (solution: Solution): Trip[] => tripsOf(file, routing, solution);
  const summaries = (solution: Solution): Summary[] =>
    trips(solution).map((trip: Trip): Summary => summaryOf(file, trip));
  const unserved = (solution: Solution): string[] =>
    unservedIn(file, trips(solution)).map(({ name }: FileStop): string => name);
  return {
    model,
    routing,
    trips,
    ...(file.distanceOf && scaledBy(distanceOf)),
    check: (solution: Solution): string | undefined =>
      firstViolation(solution) ?? faultIn(file, trips(solution)),
    describe(solution: Solution): string {
      const left = unserved(solution);
      const lines = summaries(solution).map((each: Summary, i: number): string =>
        describeRoute(file, each, i),
      );
      return [...lines, ...(left.length > 0 ? [`not served: ${left.join(', ')}`] : [])].join('\n');
    },
    toJson: (solution: Solution): unknown => ({ routes: summaries(solution) }),
    toTable: (solution: Solution): Table =>
      tableOf([
        ...summaries(solution).flatMap(({ vehicle, visits }: Summary): object[] =>
          visits.map((visit: Summary['visits'][0], i: number): object => ({
            vehicle,
            position: i + 1,
            ...visit,
          })),
        ),
        ...unserved(solution).map((stop: string): object => ({ stop })),
      ]),
    picture(solution: Solution): string {
      const all = trips(solution);
      const caption = `${all.length} ${all.length === 1 ? 'route' : 'routes'}, length ${distanceOf(solution.value(routing.distance))}`;
      const timeline = timeOf && all.length > 0 ? timelineOf(all, timeOf) : undefined;
      return drawMap(
        file,
        caption,
        all.map(({ places }: Trip): readonly number[] => places),
        timeline,
      );
    },
  };
}

/** For an objective that the model has in other units than the file. */
export function scaledBy(
  inUnits: (value: number) => number,
): Pick<Problem, 'inUnits' | 'conclude'> {
  return {
    inUnits,
    conclude: (result: SolveResult): SolveResult => ({
      ...result,
      objective: result.objective && inUnits(result.objective),
      bound: result.bound && inUnits(result.bound),
    }),
  };
}

/** For a file that reports another objective than the first. */
export function measuredBy(
  measure: (solution: Solution) => number,
): Pick<Problem, 'measure' | 'conclude'> {
  return {
    measure,
    conclude(result: SolveResult): SolveResult {
      const objective = result.solution && measure(result.solution);
      return { ...result, objective, bound: result.status === 'optimal' ? objective : undefined };
    },
  };
}

function summaryOf(file: FleetFile, trip: Trip): Summary {
  const { distanceOf = Number, loadOf = Number, timeOf, firstNumber = 1 } = file;
  const { vehicle, places, visits } = trip;
  const isRound = vehicle.start !== undefined && vehicle.start === vehicle.end;
  const most = [trip, ...visits].reduce(
    (load: number, each: Pick<Trip, 'load'>): number =>
      Math.max(load, Object.values(each.load)[0] ?? 0),
    0,
  );
  return {
    vehicle: vehicle.name,
    tour: places
      .slice(0, isRound ? -1 : undefined)
      .map((place: number): number => place + firstNumber),
    load: loadOf(most),
    length: distanceOf(trip.distance),
    ...(timeOf && { departure: timeOf(trip.departure), finish: timeOf(trip.finish) }),
    visits: visits.map(({ stop, arrival }: Trip['visits'][0]): Summary['visits'][0] => ({
      stop: stop.name,
      ...(timeOf && { arrival: timeOf(arrival) }),
    })),
  };
}

/** Numbered stops stand on one line, and named ones on a line each. */
function describeRoute({ names }: FleetFile, summary: Summary, index: number): string {
  const { vehicle, tour, load, length, departure, finish, visits } = summary;
  const times = departure === undefined ? '' : `, from ${departure} to ${finish}`;
  const label = /^\d+$/.test(vehicle) ? `route ${index + 1}` : vehicle;
  const heading = `${label} (load ${load}, length ${length}${times}):`;
  if (names === undefined) return `${heading} ${tour.join(' ')}`;
  const line = ({ stop, arrival }: Summary['visits'][0]): string =>
    arrival === undefined ? stop : `${arrival}  ${stop}`;
  return [heading, ...visits.map(line)].join('\n  ');
}
