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
export { type CalendarOptions, calendar, cumulativeOverTime } from '../plant/calendar.js';
export { carryOver, holdBegun } from '../plant/replanning.js';
export { type ReservoirOptions, type StockChange, reservoir } from '../plant/reservoir.js';
export { type Sequence, type SequenceOptions, sequence } from '../plant/sequence.js';
export { earliness, ifPresent, span, tardiness } from '../plant/terms.js';
export { allDifferentExcept, atMostOne, exactlyOne, nValue } from '../patterns/counting.js';
export { element2d, piecewiseLinear, stepFunction } from '../patterns/functions.js';
export {
  type Limits,
  costRegular,
  increasing,
  runLengths,
  slidingSum,
  valuePrecedence,
} from '../patterns/series.js';
export { type Rule, type RuleOptions, penalty, soft } from '../rules/rule.js';
export {
  type BrokenRule,
  type Score,
  type Subtotal,
  minimizeScore,
  scoreOf,
} from '../rules/score.js';
export * as planningKinds from './kinds.js';

// For plugins
export type { DimensionArgs, FleetArgs } from '../fleet/kind.js';
export { type Layout, layoutOf } from '../fleet/layout.js';
export {
  type Curve,
  type FleetCost,
  type FleetReading,
  type Role,
  readFleet,
} from '../fleet/reading.js';
export type { Travel } from '../fleet/travel.js';
export { type CalendarArgs, hoursOf } from '../plant/calendar.js';
export { type PlantCost, plantCostOf } from '../plant/costs.js';
export type { Hours } from '../plant/hours.js';
export type {
  Lateness,
  Mode,
  Moment,
  Operation,
  Plant,
  Precedence,
  StockUse,
  Use,
} from '../plant/plant.js';
export { isPlantKind, plantOf } from '../plant/reading.js';
export type { ReservoirArgs } from '../plant/reservoir.js';
export { type SequenceArgs, changeover } from '../plant/sequence-kind.js';
