/** What the packages that run searches of their own are made of: parallel, local and evolutionary. */
export { lookUp, refusal, requireNumber, requireWhole } from '../arguments.js';
export { requireOptions } from '../errors.js';
export { branchersOf, decisionsOf } from '../goals/analysis.js';
export { isWithinGap } from '../search/gap.js';
export { pairsOf } from '../search/options.js';
export type { Incumbent } from '../search/sharing/incumbent.js';
export type { Remainder } from '../search/sharing/remainder.js';
export type { SharedSearch } from '../search/sharing/shared-search.js';
export type { Subproblem } from '../search/sharing/subproblem.js';
export { NO_STATISTICS, addStatistics } from './accounts.js';
export { isBetter, statusOf } from '../search/result.js';
export { nextTurn } from '../search/event-loop.js';
export { SLICE_SECONDS, type Steps, runSteps, runStepsAsync } from '../search/steps.js';
export { kindsOf } from './kinds.js';
