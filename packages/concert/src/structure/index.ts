/** What can be read off a model without solving it. */
export { OPPOSITES } from '../algebra/logic.js';
export { describe } from '../errors.js';
export { groupBy, placeOf, remembering, sortByKeys, totalOf } from '../lists.js';
export { asExpression } from '../operators.js';
export { ArcCosts } from './arc-costs.js';
export type { Definitions } from './definitions.js';
export { type Inequality, eliminate, floorDivide } from './elimination.js';
export { type TourHeuristic, tourHeuristics } from './heuristics.js';
export { type Affine, LinearForm } from './linear-form.js';
export { foreignAmong } from './ownership.js';
export { propagateRanges } from './ranges.js';
export { inferRanges } from './shaving.js';
export type { Resource } from './resources.js';
export { type Row, greatestCommonDivisor, rowOf } from './rows.js';
export { Separation } from './separation.js';
export { nodesUnder } from './statements.js';
export { type Structure, structureOf } from './structure.js';
export { type Tour, type TourConstraint, type TourSum, isTour } from './tour.js';
