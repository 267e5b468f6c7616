// Whole searches
export { ls } from './plugin.js';
export { localSearchTuning } from './running/automatic.js';
export { headStart } from './running/head-start.js';
export { localSearch, localSearchAsync } from './running/local-search.js';
export type { LocalSearchOptions } from './running/options.js';

// Solutions and moves
export { SolutionDelta } from './evaluation/delta.js';
export { WorkingSolution } from './evaluation/working-solution.js';
export * as neighbourhoods from './neighbourhoods/index.js';
export type { TourOptions } from './neighbourhoods/near-moves.js';
export { Neighbourhood } from './neighbourhoods/neighbourhood.js';

// Metaheuristics
export { GuidedLocalSearch, type GuidedOptions } from './metaheuristics/guided-local-search.js';
export { Improve } from './metaheuristics/improve.js';
export { type DeltaCheck, MetaHeuristic } from './metaheuristics/metaheuristic.js';
export { type AnnealingOptions, SimulatedAnnealing } from './metaheuristics/simulated-annealing.js';
export { type TabuOptions, TabuSearch } from './metaheuristics/tabu-search.js';

// Goals
export {
  type ImprovementOptions,
  type StartingPoint,
  improveSolution,
} from './goals/improve-solution.js';
export {
  type MoveOptions,
  type MoveSelector,
  notifyMove,
  singleMove,
  startMove,
  testMove,
} from './goals/move.js';
export { type ScanOptions, scanDeltas, scanNHood } from './goals/scan.js';
export { restoreSolution, storeSolution } from './goals/solutions.js';

// Plugins
export {
  type NamedMetaHeuristic,
  type NamedNeighbourhood,
  namedMetaHeuristics,
  namedNeighbourhoods,
} from './registration.js';
