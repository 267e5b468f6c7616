// Solving
export { OverflowError, SolverError } from './errors.js';
export type { Conflict, ConflictOptions } from './search/conflict.js';
export type {
  AsyncOptions,
  EnumerationOptions,
  Hint,
  Progress,
  SolveOptions,
} from './search/options.js';
export type {
  MethodStatistics,
  SolveResult,
  Statistics,
  Status,
  StopCause,
} from './search/result.js';
export type { Advance, Search } from './search/search.js';
export { Solver, type SolverOptions } from './solver.js';
export type { Trace, TraceChange, TraceChoice, TraceSource } from './trace/trace.js';

// Search
export { type GenerateOptions, dichotomize, generate, instantiate } from './goals/generate.js';
export type { NestedOptions } from './goals/goal-driver.js';
export {
  Goal,
  type GoalForm,
  type GoalFunction,
  type GoalLike,
  type GoalLimits,
} from './goals/goal.js';
export type { SearchOrder } from './goals/order.js';
export type { Brancher, Decision } from './branching/brancher.js';
export type { ValueChoice } from './branching/value-choice.js';
export type { VariableChoice } from './branching/variable-choice.js';
export { withinCost } from './branching/within-cost.js';
export {
  type Episode,
  type EpisodeEnd,
  type Episodes,
  type MethodContext,
  type OpeningContext,
  type SearchMethod,
  searchMethods,
} from './search/method.js';
export { type Measure, type MoveContext, measures } from './search/measure.js';
export type { Restarts } from './search/strategies/fixed-search.js';
export type { Tuning } from './search/strategies/tuning.js';
export { Random } from './branching/random.js';

// Plugins
export type { Extraction } from './extraction/extraction.js';
export {
  type ConstraintExtractor,
  type ExpressionExtractor,
  type Result as ExpressionResult,
  type FilterLevel,
  type Strengthener,
  extractConstraint,
  extractExpression,
  extractors,
  reachesLevel,
  strengtheners,
} from './extraction/extractor.js';
export { type Relaxer, type RowRule, relaxConstraint, rowRules } from './extraction/relaxer.js';
export { Sum } from './primitives/sum.js';
export type { View } from './primitives/view.js';
export {
  type Extension,
  ExtensionPoint,
  PLUGIN_API_VERSION,
  type Plugin,
} from './registry/plugin.js';
export type { Registry } from './registry/registry.js';

// Constraints with demons
export { SolverConstraint } from './custom/constraint.js';
export type { SolverContext } from './custom/context.js';
export type { Demon, DemonAction, DemonPriority, DomainDelta } from './custom/demon.js';
export type { Explanation } from './custom/explanation.js';
export { extractAs } from './extraction/extract-as.js';
export type { SolverVar } from './custom/variable.js';

// Propagators
export type { Work } from './engine/clock.js';
export { FALSE, type Literal, TRUE, type Variable, negated, opposite } from './engine/literal.js';
export type { Cause, Priority, Propagator } from './engine/propagator.js';
export type { Reason } from './engine/reason.js';
export type { Reversible, ReversibleInt, ReversibleSet } from './engine/reversible.js';
export type { Store } from './engine/store.js';
