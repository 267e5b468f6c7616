/** Modelling in the words of a trade. It stands apart from the core, which a page may load alone. */
export type { Stop, Vehicle } from '../fleet/members.js';
export type { Plan, Route, Visit } from '../fleet/plan.js';
export type {
  Amount,
  DimensionOptions,
  Matrix,
  Place,
  RoutingProblem,
  StopOptions,
  TravelOptions,
  VehicleOptions,
} from '../fleet/problem.js';
export { type Routing, routing } from '../fleet/routing.js';
export * as planningKinds from './kinds.js';

// For plugins
export type { DimensionArgs, FleetArgs } from '../fleet/kind.js';
export { type Layout, layoutOf } from '../fleet/layout.js';
export { type Curve, type FleetCost, type FleetReading, readFleet } from '../fleet/reading.js';
export type { Travel } from '../fleet/travel.js';
