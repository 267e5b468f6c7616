export type { Consistency } from './consistency.js';
export {
  type Build,
  type CheckCounts,
  type CheckOptions,
  checkConstraint,
} from './check-constraint.js';
export { type MeasureCounts, checkMeasure } from './check-measure.js';
export { CheckError } from './fault.js';
export { type SmallRange, between, smallVariable, smallVariables } from './small-variables.js';
