import { type Constraint, type IntExpr, type Objective, Solution } from '@tutti-cp/concert';
import type { Variable } from '../engine/literal.js';
import { SolverError } from '../errors.js';
import { Counters, Step } from '../branching/driver.js';
import { isWithinGap } from './gap.js';
import { type EnumerationOptions, checkOptions } from './options.js';
import { type Plan, prepare } from './preparation.js';
import {
  type MethodStatistics,
  addMethods,
  type SolveResult,
  type Statistics,
  type StopCause,
  isBetter,
  statusOf,
} from './result.js';
import { phasesFor } from './sharing/incumbent.js';
import type { Steps } from './steps.js';
import type { Workspace } from './workspace.js';

/** Where `Search.advance` has stopped. Only a `SharedSearch` gives `explored`. */
export type Advance = 'solution' | 'paused' | 'explored' | 'ended';

const CRAWL = 'bounds crept for millions of steps in one branch; give the variables tighter bounds';

/** A search that its caller runs a step at a time. `Solver.solve` and its kin are loops around one. */
export class Search {
  /** @internal */
  protected readonly workspace: Workspace;
  /** @internal Absent during extraction, and for good if that proves the model infeasible. */
  protected plan: Plan | undefined = undefined;
  private readonly options: EnumerationOptions;
  private readonly enumerates: boolean;
  private readonly counters: Counters = new Counters();
  private readonly revision: number;
  private readonly startedAt: number = performance.now();
  private readonly deadline: number;
  private readonly propagationsBefore: number;
  private preparation: Steps<Plan | undefined> | undefined;
  private preparedAt: number = Infinity;
  private state: 'idle' | 'running' | 'superseded' = 'idle';
  /** @internal */
  protected isAtSolution: boolean = false;
  private outcome: SolveResult | undefined = undefined;
  private solutionCount: number = 0;
  /** A solution from outside the engine that the caller, and one that the engine, does not know of yet. */
  private isOffered: boolean = false;
  private unheeded: Solution | undefined = undefined;
  private readonly optimises: boolean;
  private readonly tallies: MethodStatistics[] = [];
  private readonly structures: Set<string> = new Set();
  /** @internal */
  protected latest: Solution | undefined = undefined;
  /** The constraints that the latest solution is still to be tested against. */
  private unchecked: readonly Constraint[] | undefined = undefined;
  private doubted: { readonly best?: Solution; readonly reason?: string } | undefined = undefined;

  /** @internal */
  constructor(
    workspace: Workspace,
    options: EnumerationOptions,
    enumerates: boolean,
    mayOpen: boolean = true,
  ) {
    checkOptions(options);
    this.workspace = workspace;
    this.options = options;
    this.enumerates = enumerates;
    this.revision = workspace.translation.model.revision;
    this.deadline = this.startedAt + 1000 * (options.timeLimitSeconds ?? Infinity);
    this.propagationsBefore = workspace.translation.engine.propagations;
    const { model, subset } = workspace.translation.setup;
    this.optimises = !enumerates && subset === undefined && model.objectives.length > 0;
    this.preparation = prepare(workspace, {
      mayOpen: mayOpen && subset === undefined,
      tallies: this.tallies,
      offer: (solution: Solution): boolean => this.offer(solution),
      recognise: (structure: string): void => void this.structures.add(structure),
      options,
      enumerates,
      counters: this.counters,
      best: (): Solution | undefined => this.latest,
      isCloseEnough: (): boolean => this.isCloseEnough,
    });
  }

  /** The latest solution, which when optimising is the best. */
  get solution(): Solution | undefined {
    if (this.unchecked !== undefined) this.check(this.latest as Solution, this.unchecked);
    return this.latest;
  }

  /** No solution has a better first objective than this. */
  get bound(): number | undefined {
    const objective = this.plan?.task.objective;
    if (this.outcome !== undefined || objective === undefined) return this.outcome?.bound;
    return this.doubt === undefined ? objective.bound : undefined;
  }

  get statistics(): Statistics {
    if (this.outcome !== undefined) return this.outcome.statistics;
    const { propagations, clauses, trail, scheduler } = this.workspace.translation.engine;
    const now = performance.now();
    return {
      seconds: (now - this.startedAt) / 1000,
      extractionSeconds: (Math.min(now, this.preparedAt) - this.startedAt) / 1000,
      solutions: this.solutionCount,
      ...this.counters,
      propagations: propagations - this.propagationsBefore,
      learntClauses: clauses.learntCount,
      variables: (trail.variableCount >> 1) - 1,
      propagators: scheduler.propagators.length - 1,
      methods: addMethods([...this.tallies, ...(this.plan?.rotation?.statistics ?? [])]),
      structures: [...this.structures],
    };
  }

  /** Searches until the next solution or the end, but for no longer than about `seconds`. */
  advance(seconds: number = Infinity): Advance {
    this.requireIdle();
    if (this.outcome !== undefined) return 'ended';
    let advance: Advance;
    this.state = 'running';
    try {
      advance = this.run(seconds);
    } catch (error) {
      this.workspace.isSound = false;
      this.state = 'superseded';
      throw error;
    }
    this.state = 'idle';
    if (advance === 'solution' && this.options.onSolution !== undefined) {
      const progress = { bound: this.bound, seconds: (performance.now() - this.startedAt) / 1000 };
      this.options.onSolution(this.solution as Solution, progress);
    }
    return advance;
  }

  /** The result. A search that has not ended is stopped, as aborted. */
  end(): SolveResult {
    if (this.state === 'running') this.requireIdle();
    if (this.outcome === undefined) this.finish(this.isSatisfied ? undefined : 'abort');
    const { solution } = this;
    const found = solution && {
      solution,
      ...(this.optimises && { objective: solution.objective }),
    };
    return { ...(this.outcome as SolveResult), ...found };
  }

  /** @internal Makes way for another search on the same solver. */
  supersede(): void {
    if (this.state === 'running') this.requireIdle();
    if (this.outcome !== undefined || this.state === 'superseded') return;
    this.finish('abort');
    this.state = 'superseded';
  }

  /** @internal The plan of a search that is under way, with its driver past the last solution. */
  protected settledPlan(): Plan | undefined {
    if (this.outcome !== undefined || this.isSatisfied) return undefined;
    if (this.isAtSolution) this.plan?.driver.leaveSolution();
    this.isAtSolution = false;
    if (this.plan !== undefined && this.unheeded !== undefined) this.heed(this.unheeded, this.plan);
    return this.plan;
  }

  /** @internal */
  protected drive(): Advance {
    for (let plan = this.settledPlan(); plan !== undefined; plan = this.settledPlan()) {
      plan.rotation?.tally(true);
      const step = plan.driver.run();
      plan.rotation?.tally();
      if (step === Step.Paused) return this.pause();
      if (step === Step.FailureLimit) return this.finish('failures');
      if (step === Step.CloseEnough) return this.finish('target');
      if (step === Step.OutOfMemory) return this.finish('memory');
      if (step === Step.Exhausted) break;
      if (this.accept(plan)) return 'solution';
    }
    return this.exhausted();
  }

  /** @internal */
  protected exhausted(): Advance {
    return this.finish(this.shortfall() ?? (this.doubt === undefined ? undefined : 'goal'));
  }

  /** @internal Why solutions that matter may lie beyond the limits that extraction has set, if they may. */
  protected get doubt(): string | undefined {
    const { width, constraints, modelObjectives } = this.workspace.translation;
    const { latest, doubted } = this;
    if (!width.hasLimits || this.preparation !== undefined) return undefined;
    if (doubted !== undefined && (doubted.reason === undefined || doubted.best === latest))
      return doubted.reason;
    const better = latest && this.plan?.task.objective ? [betterThan(latest, modelObjectives)] : [];
    this.doubted = { best: latest, reason: width.doubt([...constraints, ...better]) };
    return this.doubted.reason;
  }

  /** @internal Why a tree that has run out is no proof, if it is not. */
  protected shortfall(): StopCause | undefined {
    if (this.plan === undefined || this.plan.driver.isComplete) return undefined;
    // A limit may have cut a nested solve short.
    if (performance.now() >= this.deadline) return 'time';
    if (this.counters.failures >= Math.max(1, this.options.failureLimit ?? Infinity))
      return 'failures';
    return this.options.goalIsComplete === true ? undefined : 'goal';
  }

  /** @internal */
  protected finish(stoppedBy: StopCause | undefined): 'ended' {
    const { latest, plan, workspace } = this;
    const objective = plan?.task.objective;
    const status = statusOf(latest !== undefined, this.optimises, stoppedBy);
    const proven = status === 'optimal' ? objective?.valueOf(objective.best) : undefined;
    const bound = stoppedBy === undefined ? proven : this.bound;
    const assumptions = this.options.assumptions ?? [];
    const core =
      plan?.driver.core.map((position: number): Constraint => assumptions[position]) ?? [];
    this.outcome = {
      status,
      ...(bound !== undefined && { bound }),
      ...(stoppedBy !== undefined && { stoppedBy }),
      ...(stoppedBy === 'goal' && this.doubt !== undefined && { reason: this.doubt }),
      ...(stoppedBy === 'memory' && { reason: CRAWL }),
      ...(status === 'infeasible' && assumptions.length > 0 && { core }),
      statistics: this.statistics,
    };
    if (stoppedBy === 'memory') workspace.isSound = false;
    if (!workspace.isSound) return 'ended';
    workspace.translation.engine.closeScopes(0);
    if (
      objective !== undefined &&
      proven !== undefined &&
      assumptions.length === 0 &&
      plan?.driver.isComplete
    ) {
      // The clauses of the proof went with their scope, but its result holds for any later solve.
      workspace.translation.engine.store.setMin(objective.costs[0], objective.best[0]);
    }
    return 'ended';
  }

  /** Whether one solution was all that was asked for, and is there. */
  private get isSatisfied(): boolean {
    return this.latest !== undefined && !this.enumerates && !this.optimises;
  }

  private get isCloseEnough(): boolean {
    const { options, plan } = this;
    const objective = plan?.task.objective;
    if (!(options.absoluteGap || options.relativeGap) || !objective?.best.length) return false;
    return isWithinGap(options, objective.valueOf(objective.best), this.bound);
  }

  private run(seconds: number): Advance {
    const { engine, model } = this.workspace.translation;
    if (this.isSatisfied) return this.finish(undefined);
    if (this.solutionCount >= (this.options.solutionLimit ?? Infinity))
      return this.finish('solutions');
    if (this.isAtSolution && this.isCloseEnough) return this.finish('target');
    if (model.revision !== this.revision)
      throw new SolverError('the model changed during the search');
    engine.clock.limit = this.deadline;
    engine.clock.pauseAt(seconds === Infinity ? Infinity : performance.now() + 1000 * seconds);

    if (this.preparation !== undefined) {
      const next = this.preparation.next();
      if (!next.done) return this.pause();
      this.preparation = undefined;
      this.preparedAt = performance.now();
      this.plan = next.value;
    }
    return this.drive();
  }

  private pause(): Advance {
    const { isOffered } = this;
    this.isOffered = false;
    if (isOffered) return 'solution';
    return performance.now() < this.deadline ? 'paused' : this.finish('time');
  }

  /** The search pauses at once, to report it. */
  private offer(solution: Solution): boolean {
    const { engine, model, setup } = this.workspace.translation;
    const { latest } = this;
    const isFalse = (each: Constraint): boolean => solution.value(each) !== 1;
    engine.clock.tick(model.variables.length + 4 * model.constraints.size);
    if (solution.model !== model || setup.subset !== undefined) return false;
    if (solution.violations().length > 0 || this.options.assumptions?.some(isFalse)) return false;
    if (!isBetter(model.objectives, solution.objectiveValues, latest?.objectiveValues))
      return false;
    this.latest = this.unheeded = solution;
    this.unchecked = undefined;
    this.isOffered = true;
    this.solutionCount++;
    this.plan?.rotation?.found(true);
    engine.clock.pauseAt(0);
    return true;
  }

  /** Has the engine go on as if it had found the solution. */
  private heed(solution: Solution, { task: { objective }, driver }: Plan): void {
    const { translation, guidance } = this.workspace;
    this.unheeded = undefined;
    guidance.follow(phasesFor(solution, translation, guidance));
    if (objective?.improve(objective.costsAt(solution.objectiveValues) as number[]))
      driver.tighten();
  }

  /** Takes the solution in the engine, unless a bound from outside has overtaken it. */
  private accept({ task: { objective, engine }, rotation }: Plan): boolean {
    this.isAtSolution = true;
    const costs = objective?.costs.map((cost: Variable): number => engine.store.min(cost));
    if (costs !== undefined && !objective?.improve(costs)) return false;
    const { model, bindings, constraints } = this.workspace.translation;
    this.latest = new Solution(model, bindings.values());
    this.unchecked = this.options.check === false ? undefined : constraints;
    this.solutionCount++;
    rotation?.found(false);
    return true;
  }

  private check(solution: Solution, constraints: readonly Constraint[]): void {
    const { subset, model } = this.workspace.translation.setup;
    const isWholeModel = subset === undefined && model.revision === this.revision;
    const isFalse = (constraint: IntExpr): boolean => solution.value(constraint) !== 1;
    const broken =
      (isWholeModel ? solution.violations().at(0) : constraints.find(isFalse)) ??
      this.options.assumptions?.find(isFalse);
    if (broken !== undefined) {
      throw new SolverError(
        `a solution was found that breaks "${broken.toString()}": the propagator of that kind is faulty`,
      );
    }
    this.unchecked = undefined;
  }

  private requireIdle(): void {
    if (this.state === 'running') {
      throw new SolverError('this solver is searching already; a goal can start a nested solve');
    }
    if (this.state === 'superseded') {
      throw new SolverError(
        'this search was ended by an error, or by a later one on the same solver',
      );
    }
  }
}

/** What holds of every solution that beats this one. */
function betterThan(best: Solution, [first, ...others]: readonly Objective[]): Constraint {
  const sign = first.sense === 'minimize' ? 1 : -1;
  const cost = first.expression.times(sign);
  return others.length > 0 ? cost.le(best.value(cost)) : cost.lt(best.value(cost));
}
