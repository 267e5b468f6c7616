export * from '@tutti-cp/concert';
export * from '@tutti-cp/constraints-geometry';
export * from '@tutti-cp/constraints-graph';
export * from '@tutti-cp/constraints-scheduling';
export * from '@tutti-cp/lp';
export * from '@tutti-cp/ls';
export * from '@tutti-cp/parallel';
export * from '@tutti-cp/pool';
export * from '@tutti-cp/solver';
export {
  type Amount,
  type DimensionOptions,
  type Matrix,
  type Place,
  type Plan,
  type Route,
  type Routing,
  type RoutingProblem,
  type Stop,
  type StopOptions,
  type TravelOptions,
  type Vehicle,
  type VehicleOptions,
  type Visit,
  type CalendarOptions,
  type ReservoirOptions,
  type Sequence,
  type SequenceOptions,
  type StockChange,
  type BrokenRule,
  type Limits,
  type Rule,
  type RuleOptions,
  type Score,
  type Subtotal,
  allDifferentExcept,
  atMostOne,
  costRegular,
  element2d,
  exactlyOne,
  increasing,
  minimizeScore,
  nValue,
  penalty,
  piecewiseLinear,
  runLengths,
  scoreOf,
  slidingSum,
  soft,
  stepFunction,
  valuePrecedence,
  calendar,
  carryOver,
  cumulativeOverTime,
  earliness,
  holdBegun,
  ifPresent,
  reservoir,
  routing,
  sequence,
  span,
  tardiness,
} from '@tutti-cp/concert/planning';
export { kinds, modelFromJson } from './kinds.js';
export { type Concession, type ConcessionOptions, findConcession } from './concession.js';
export { pack } from './parallel-goals.js';
export { ParallelSolver, threads } from './parallel.js';
export { Solver, allPlugins } from './solver.js';
