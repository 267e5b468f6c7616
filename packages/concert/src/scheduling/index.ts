export { cumulative } from './cumulative.js';
export { Interval, type IntervalOptions, type Task, alternative, intervalVar } from './interval.js';
export { type NoOverlapOptions, noOverlap } from './no-overlap.js';
