export { cumulativeKind as cumulative } from './cumulative.js';
export { noOverlapKind as noOverlap } from './no-overlap.js';
