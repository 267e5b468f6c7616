import { Constraint, type Kind, Model, type Solution } from '@tutti-cp/concert';
import { describe } from '@tutti-cp/concert/structure';
import { SolverError, requireOptions } from './errors.js';
import { ExtractorTable } from './extraction/extractor-table.js';
import { FILTER_LEVELS, type FilterLevel } from './extraction/extractor.js';
import type { Setup } from './extraction/translation.js';
import { branchersOf } from './goals/analysis.js';
import { Goal, type GoalLike } from './goals/goal.js';
import { runSteps } from './search/steps.js';
import { corePlugin } from './propagators/core-plugin.js';
import type { Plugin } from './registry/plugin.js';
import { Registry } from './registry/registry.js';
import { type Conflict, type ConflictOptions, findConflict } from './search/conflict.js';
import {
  type AsyncOptions,
  type EnumerationOptions,
  type SolveOptions,
  checkOptions,
} from './search/options.js';
import type { SolveResult } from './search/result.js';
import { Search } from './search/search.js';
import { SharedSearch } from './search/sharing/shared-search.js';
import { Slices } from './search/slices.js';
import { Workspace } from './search/workspace.js';
import type { Trace } from './trace/trace.js';

/** The last argument of `new Solver`. */
export interface SolverOptions {
  /** The plugins besides the core one. */
  readonly plugins?: readonly Plugin[];
  /** False to extract the model as it is written, with no variables merged or sums recognised. */
  readonly presolve?: boolean;
}

/**
 * Solves one model, which may change between solves. What was added is extracted on top of what has
 * been learnt; after a removal the model is extracted afresh.
 */
export class Solver {
  readonly model: Model;
  readonly registry: Registry;
  private setup: Setup;
  private readonly levels: Map<Constraint | string, FilterLevel> = new Map();
  private workspace: Workspace | undefined = undefined;
  private search: Search | undefined = undefined;

  constructor(model: Model, options: SolverOptions = {}) {
    if (!(model instanceof Model))
      throw new SolverError(`Solver: expected a Model, but got ${describe(model)}`);
    const { plugins = [], presolve } = requireOptions('Solver', options, ['plugins', 'presolve']);
    this.model = model;
    this.registry = new Registry([corePlugin].concat(plugins));
    this.setup = {
      solver: this,
      presolve,
      model,
      registry: this.registry,
      extractors: new ExtractorTable(this.registry),
      filterLevel: (constraint: Constraint): FilterLevel | undefined =>
        this.levels.get(constraint) ?? this.levels.get(constraint.kind.name),
    };
  }

  /** Finds an optimal solution, or without an objective any solution. */
  solve(options?: SolveOptions): SolveResult;
  /** The same as `solve({ ...options, goal })`. */
  solve(goal: GoalLike, options?: SolveOptions): SolveResult;
  solve(first: GoalLike | SolveOptions = {}, second: SolveOptions = {}): SolveResult {
    return finish(this.start(Goal.isLike(first) ? { ...second, goal: first } : first));
  }

  /** As `solve`, but keeps the event loop alive. */
  async solveAsync(options: SolveOptions & AsyncOptions = {}): Promise<SolveResult> {
    const search = this.start(options);
    const slices = new Slices(search, options);
    while (await slices.next());
    return search.end();
  }

  /** Every solution, lazily and each once, whatever the objective. */
  solutions(options: EnumerationOptions = {}): Generator<Solution, SolveResult, void> {
    checkOptions(options);
    return this.enumerate(options);
  }

  /** As `solutions`, but keeps the event loop alive. */
  async *solutionsAsync(
    options: EnumerationOptions & AsyncOptions = {},
  ): AsyncGenerator<Solution, SolveResult, void> {
    const search = this.startEnumeration(options);
    const slices = new Slices(search, options);
    while (await slices.next()) yield search.solution as Solution;
    return search.end();
  }

  /** Goes through all solutions. Their number is `statistics.solutions`. */
  count(options: EnumerationOptions = {}): SolveResult {
    return runSteps(this.enumerate(options));
  }

  /** The search that `solve` would run, to be advanced by hand. It ends any earlier one. */
  start(options: SolveOptions = {}): Search {
    return (this.search = new Search(this.freeWorkspace(), options, false));
  }

  /** The same for `solutions`. */
  startEnumeration(options: EnumerationOptions = {}): Search {
    return (this.search = new Search(this.freeWorkspace(), options, true));
  }

  /** A search that works together with others; this is what parallel strategies are made of. */
  startShared(options: EnumerationOptions = {}, enumerates: boolean = false): SharedSearch {
    // Goals are replayed from worker to worker, so what this one has learnt alone must not count.
    const { goal, order = 'depthFirst' } = options;
    if (order !== 'depthFirst' || (Goal.isLike(goal) && branchersOf(Goal.of(goal)) === undefined)) {
      this.workspace = undefined;
    }
    return (this.search = new SharedSearch(this.freeWorkspace(), options, enumerates, false));
  }

  /** For an infeasible model, a minimal set of its constraints that cannot hold together. */
  findConflict(options: ConflictOptions = {}): Conflict {
    requireOptions('findConflict', options, ['timeLimitSeconds', 'seed', 'among']);
    const { timeLimitSeconds = Infinity, seed, among } = options;
    checkOptions({ timeLimitSeconds, seed });
    const deadline = performance.now() + 1000 * timeLimitSeconds;
    const all = [...this.model.constraints];
    const suspects = new Set(among ?? all);
    const stray = among?.find((each: Constraint): boolean => !this.model.constraints.has(each));
    if (stray !== undefined)
      throw new SolverError(`findConflict: the model has no constraint "${stray}"`);
    return findConflict(
      all.filter((each: Constraint): boolean => !suspects.has(each)),
      all.filter((each: Constraint): boolean => suspects.has(each)),
      (subset: readonly Constraint[]): SolveResult => {
        const left = Math.max(0, deadline - performance.now()) / 1000;
        const workspace = new Workspace({ ...this.setup, subset, trace: undefined });
        return finish(new Search(workspace, { timeLimitSeconds: left, seed }, false));
      },
    );
  }

  /** Installs hooks on the search, or with no argument removes them. The model is extracted afresh. */
  setTrace(trace?: Trace): this {
    this.setup = { ...this.setup, trace };
    this.workspace = undefined;
    return this;
  }

  /** Sets how much one constraint prunes. */
  setFilterLevel(constraint: Constraint, level: FilterLevel): this {
    if (!(constraint instanceof Constraint))
      throw new SolverError('setFilterLevel: expected a constraint');
    if ((constraint.model ?? this.model) !== this.model)
      throw new SolverError(`setFilterLevel: "${constraint}" belongs to another model`);
    return this.setLevel(constraint, level);
  }

  /** Sets how much the constraints of a kind prune that have no level of their own. */
  setDefaultFilterLevel(kind: Kind | string, level: FilterLevel): this {
    const name = typeof kind === 'string' ? kind : kind.name;
    if (!this.setup.extractors.has({ name, package: undefined })) {
      throw new SolverError(`setDefaultFilterLevel: no plugin extracts "${name}"`);
    }
    return this.setLevel(name, level);
  }

  /** A generator runs nothing, not even a check, until its first value is asked for. */
  private *enumerate(options: EnumerationOptions): Generator<Solution, SolveResult, void> {
    const search = this.startEnumeration(options);
    while (search.advance() !== 'ended') yield search.solution as Solution;
    return search.end();
  }

  private setLevel(key: Constraint | string, level: FilterLevel): this {
    if (!FILTER_LEVELS.includes(level)) {
      throw new SolverError(
        `a filter level is one of ${FILTER_LEVELS.join(', ')}, not ${String(level)}`,
      );
    }
    if (this.levels.get(key) !== level) this.workspace = undefined;
    this.levels.set(key, level);
    return this;
  }

  private freeWorkspace(): Workspace {
    this.search?.supersede();
    const kept = this.workspace;
    if (kept !== undefined && kept.isSound && kept.translation.canFollow) return kept;
    return (this.workspace = new Workspace(this.setup));
  }
}

function finish(search: Search): SolveResult {
  while (search.advance() !== 'ended');
  return search.end();
}
