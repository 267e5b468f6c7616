// Whole searches
export {
  type DiversityOptions,
  type DiversityResult,
  diverseSolutions,
  diverseSolutionsAsync,
} from './diverse-solutions.js';
export { evolve, evolveAsync } from './evolution/evolution.js';
export type {
  EvolutionOptions,
  EvolutionResult,
  GenerationStatistics,
  OperatorStatistics,
} from './evolution/options.js';

// Pools
export { type PoolJson, poolFromJson, poolToJson } from './pool/json.js';
export { type PoolListener, type PoolOptions, SolutionPool } from './pool/solution-pool.js';

// Chains
export type { ProcessorContext } from './chain/context.js';
export { type ExecuteOptions, executeProcessor } from './running/execute.js';
export {
  type OperatorDefinition,
  goalProcessor,
  improvementProcessor,
  operatorProcessor,
} from './chain/goal-processors.js';
export type { Input as ProcessorInput, Stage as ProcessorStage } from './chain/input.js';
export { PoolProc, type ProcessorDefinition } from './chain/pool-proc.js';
export {
  type ProcessorChoice,
  type SelectOptions,
  chooseProcessor,
  discardSolutions,
  replaceSolutions,
  selectSolutions,
} from './operators/processors.js';
export { type FactoryOptions, OperatorFactory } from './operators/factory.js';
export { preferValues } from './operators/preferences.js';

// Comparing, measuring and selecting
export * as comparators from './ranking/comparators.js';
export type { Comparator } from './ranking/comparators.js';
export * as distances from './ranking/distances.js';
export type { Distance } from './ranking/distances.js';
export type { Selector } from './ranking/draws.js';
export * as evaluators from './ranking/evaluators.js';
export type { Evaluator } from './ranking/evaluators.js';
export * as selectors from './ranking/selectors.js';

// Plugins
export {
  type NamedProcessor,
  type NamedSelector,
  namedProcessors,
  namedSelectors,
  processorNamed,
  selectorNamed,
} from './registration.js';
