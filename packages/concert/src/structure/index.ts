/** What can be read off a model without solving it. */
export { type Inequality, eliminate, floorDivide } from './elimination.js';
export { inferRanges } from './ranges.js';
