/** A routing problem as its user states it. */
import type { Range } from '../domain.js';

/** Coordinates `[x, y]`, or `[longitude, latitude]` on the Earth; or a row of the matrices. */
export type Place = number | readonly [x: number, y: number];

/** A quantity of goods: one number, or one for each unit, as in `{ kg: 300, pallets: 1 }`. */
export type Amount = number | Readonly<Record<string, number>>;

/** Row `i`, column `j` is from place `i` to place `j`. */
export type Matrix = readonly (readonly number[])[];

/** How far apart places are, and how long the way takes. */
export interface TravelOptions {
  /** For places that are coordinates. The default is `euclidean`; `greatCircle` gives kilometres. */
  readonly metric?: 'euclidean' | 'manhattan' | 'greatCircle';
  /** What the metric is multiplied by before it is rounded to a whole number. The default is 1. */
  readonly scale?: number;
  /** The default is `nearest`. */
  readonly rounding?: 'nearest' | 'down' | 'up';
  /** For places that are numbers. One matrix stands in for the other, if that is missing. */
  readonly distances?: Matrix;
  readonly durations?: Matrix;
  /** Without `durations`, the distance that is covered in one unit of time. The default is 1. */
  readonly speed?: number;
}

export interface VehicleOptions {
  readonly name?: string;
  /** How many such vehicles there are. With it, they are named `name 1`, `name 2` and so on. */
  readonly count?: number;
  /** Both start and end. A route without a start begins at its first stop, and one without an end ends at its last. */
  readonly depot?: Place;
  readonly start?: Place;
  readonly end?: Place;
  /** The earliest departure and the latest finish. */
  readonly shift?: Range;
  /** Without it there is no limit. */
  readonly capacity?: Amount;
  readonly maxDistance?: number;
  /** From departure to finish, with service and waiting. */
  readonly maxDuration?: number;
  /** What it costs to use at all, for a unit of distance, and for a unit of duration: by default 0, 1 and 0. */
  readonly fixedCost?: number;
  readonly distanceCost?: number;
  readonly durationCost?: number;
  /** In place of the problem's. */
  readonly travel?: TravelOptions;
}

export interface StopOptions {
  readonly name?: string;
  readonly at: Place;
  /** How long it takes. */
  readonly service?: number;
  /** When service may begin: one range of times, or several. */
  readonly window?: Range | readonly Range[];
  /** With these, service may begin before or after a window, at that cost for a unit of time. */
  readonly earlyCost?: number;
  readonly lateCost?: number;
  /** What is unloaded here, having come from the vehicle's start or from the first stop of its pair. */
  readonly delivery?: Amount;
  /** What is loaded here. */
  readonly pickup?: Amount;
  /** The vehicles that may serve it, by name or by index. The default is all. */
  readonly vehicles?: readonly (string | number)[];
  /** Either makes it optional: what it costs to leave it out, and what it earns to serve it. */
  readonly penalty?: number;
  readonly prize?: number;
  /** What it adds to dimensions of the user's own, in place of their `perStop`. */
  readonly amounts?: Readonly<Record<string, number>>;
}

/** A quantity of the user's own that accumulates along each route. */
export interface DimensionOptions {
  /** Where it must stay. The default is from 0 up. */
  readonly range?: Range;
  /** What a vehicle starts with, or may. The default is 0. */
  readonly start?: number | Range;
  readonly perStop?: number;
  /** What a leg adds, times `rate`: its distance, its travel time, or an entry of a matrix; by vehicle, if it is a function. */
  readonly along?: 'distance' | 'travelTime' | Matrix | ((vehicle: number) => Matrix);
  /** The default is 1. */
  readonly rate?: number;
}

export interface RoutingProblem {
  readonly vehicles: readonly VehicleOptions[];
  readonly stops: readonly StopOptions[];
  /** A pickup and its delivery, by name or by index: one vehicle serves both in this order, or none serves either. */
  readonly pairs?: readonly (readonly [pickup: string | number, delivery: string | number])[];
  readonly travel?: TravelOptions;
  readonly dimensions?: Readonly<Record<string, DimensionOptions>>;
}
