import type { Model } from '@tutti-cp/concert';
import { branchersOf } from '@tutti-cp/solver/orchestration';
import {
  ExtensionPoint,
  Goal,
  type Registry,
  type SearchMethod,
  type SolveOptions,
  type Tuning,
  searchMethods,
} from '@tutti-cp/solver';
import { sharedTree } from './shared-tree.js';
import type { Ending, ParallelSolve, ParallelStrategy, Role, RoleOptions } from './strategy.js';

/** The solve that a portfolio is being made for. */
export interface PortfolioContext {
  readonly model: Model;
  readonly registry: Registry;
  /** What the caller asked for. */
  readonly options: SolveOptions;
}

/** A sort of worker for the portfolio. */
export interface WorkerKind {
  readonly name: string;
  /** The searches of this kind that suit the solve, the most promising first. */
  searches(context: PortfolioContext): readonly RoleOptions[];
}

/** Where plugins add kinds of worker to the portfolio. */
export const workerKinds: ExtensionPoint<WorkerKind> = new ExtensionPoint('kinds of worker');

/** The share of a worker's work that goes to its speciality, against 1 for activity search. */
const SPECIALITY = 4;

/** The solver's own complete search, tuned in several ways. */
export const exactWorkers: WorkerKind = {
  name: 'exact',
  searches({ model, options: { goal } }: PortfolioContext): RoleOptions[] {
    const bounding: Tuning[] = [
      { shares: { cores: SPECIALITY } },
      { shares: { bound: SPECIALITY } },
    ];
    const tunings: Tuning[] = [
      { phase: 'saved', shares: { goal: 0 } },
      ...(goal === undefined ? [] : [{ shares: { goal: SPECIALITY } }]),
      ...(model.objectives.length === 0 ? [] : bounding),
      { restartFailures: 30 },
      { phase: 'saved', restartFailures: 1000 },
    ];
    return tunings.map((tuning: Tuning): RoleOptions => freeSearch(tuning, []));
  },
};

/** For each heuristic method of a plugin, a worker that does little else. */
export const methodWorkers: WorkerKind = {
  name: 'methods',
  searches({ model, registry, options }: PortfolioContext): RoleOptions[] {
    const nameOf = ({ name }: SearchMethod): string => name;
    const isHeuristic = ({ isExact }: SearchMethod): boolean => isExact !== true;
    const names = options.methods ?? registry.all(searchMethods).filter(isHeuristic).map(nameOf);
    if (model.objectives.length === 0) return [];
    return names.map((name: string): RoleOptions =>
      freeSearch({ shares: { [name]: SPECIALITY } }, [name]),
    );
  },
};

function freeSearch(tuning: Tuning, methods: readonly string[]): RoleOptions {
  return { freeSearch: true, learning: true, tuning, methods };
}

/**
 * Each worker searches the whole tree in its own way, and they exchange solutions and short clauses.
 * The first does just what the caller asked for.
 */
export const portfolio: ParallelStrategy = {
  name: 'portfolio',
  run(solve: ParallelSolve): Promise<Ending> {
    if (!admitsPortfolio(solve)) return sharedTree.run(solve);
    const offers = solve.registry
      .all(workerKinds)
      .map((kind: WorkerKind): readonly RoleOptions[] => kind.searches(solve));
    const searches = [{}, ...interleave(offers)];
    const roleOf = (_: unknown, tree: number): Role => ({
      tree,
      options: { seed: (solve.options.seed ?? 0) + tree, ...searches[tree % searches.length] },
    });
    return solve.runTeam(Array.from({ length: solve.workers }, roleOf));
  },
};

/** Enumeration needs one tree, and a goal that does more than order the search must be kept to. */
function admitsPortfolio({ mode, options: { goal, order } }: ParallelSolve): boolean {
  if (mode !== 'best' || (order ?? 'depthFirst') !== 'depthFirst') return false;
  return goal === undefined || branchersOf(Goal.of(goal)) !== undefined;
}

/** The first item of each list, then the second of each, and so on. */
function interleave<Item>(lists: readonly (readonly Item[])[]): Item[] {
  const longest = Math.max(0, ...lists.map((list: readonly Item[]): number => list.length));
  return Array.from({ length: longest }, (_: unknown, i: number): Item[] =>
    lists.flatMap((list: readonly Item[]): Item[] => list.slice(i, i + 1)),
  ).flat() as Item[];
}
