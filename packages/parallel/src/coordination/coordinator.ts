import type { Constraint, IntVar, Model, Solution } from '@tutti-cp/concert';
import {
  type FilterLevel,
  Goal,
  type GoalLike,
  type Plugin,
  type Registry,
  type SolveResult,
  SolverError,
} from '@tutti-cp/solver';
import type { SolveMode } from '../job/job.js';
import type { ConcurrentResult, NodeFileOptions, ParallelOptions } from '../options.js';
import type { Ending, ParallelStrategy, Role } from '../strategies/strategy.js';
import type { Transport } from '../messaging/transport.js';
import { isWorker } from '../worker/mark.js';
import { Crew } from './crew.js';
import type { Findings } from './findings.js';
import { Reserve } from './reserve.js';
import { Shipment } from './shipment.js';
import { type Setting, Solve } from './solve.js';

/** A `ParallelSolver` as it stands when a solve begins. */
export interface Request extends Pick<Setting, 'startedAt' | 'deadline' | 'trace' | 'warn'> {
  readonly model: Model;
  readonly registry: Registry;
  /** Those that workers need. */
  readonly plugins: readonly Plugin[];
  readonly levels: ReadonlyMap<Constraint | string, FilterLevel>;
  readonly levelChanges: number;
  readonly nodeFiles: NodeFileOptions | undefined;
  strategy(): ParallelStrategy;
}

/** Lets go of the workers of a solver that was dropped without `end`. */
const dropped = new FinalizationRegistry((release: () => void): void => release());

/** The half of a `ParallelSolver` that is loaded only when it solves. */
export class Coordinator {
  /** Those of the latest solve. */
  findings: Findings | undefined = undefined;
  private readonly workers: number;
  private readonly transport: Transport;
  /** Stands for this object in the reserve, which must not keep it from being collected. */
  private readonly owner: object = {};
  private readonly release: () => void;
  private shipped: (Pick<Request, 'model' | 'levelChanges'> & { shipment: Shipment }) | undefined;
  private current: Solve | undefined = undefined;

  constructor(workers: number, transport: Transport) {
    if (isWorker()) {
      throw new SolverError(
        'a worker cannot start workers: move the plugin to a module that does not run the solve',
      );
    }
    const reserve = Reserve.of(transport);
    this.workers = workers;
    this.transport = transport;
    this.release = reserve.release.bind(reserve, this.owner);
    dropped.register(this, this.release);
  }

  async *solve(
    request: Request,
    options: ParallelOptions,
    mode: SolveMode,
  ): AsyncGenerator<Solution, SolveResult, void> {
    const strategy = request.strategy();
    const solve = await this.begin(this.settingOf(request), options, mode);
    this.findings = solve.findings;
    return yield* solve.run((): Promise<Ending> => strategy.run(solve));
  }

  solveAtOnce(request: Request, options: ParallelOptions, mode: SolveMode): Promise<SolveResult> {
    return resultOf(this.solve(request, options, mode));
  }

  async solveConcurrently(
    request: Request,
    options: ParallelOptions,
    goals: readonly GoalLike[],
    wait: boolean,
    last: GoalLike | undefined,
  ): Promise<ConcurrentResult> {
    const setting = this.settingOf(request);
    const { crew, model } = setting;
    const solve = await this.begin(setting, options, 'best');
    this.findings = solve.findings;
    const exchangesClauses = model.objectives.length > 0;
    const roles = goals
      .slice(0, this.workers)
      .map((goal: GoalLike, tree: number): Role => ({ tree, options: { goal }, exchangesClauses }));
    // A goal that cannot cross is refused now, and not after the search.
    if (last !== undefined) solve.job({ tree: 0, options: { goal: last } });
    const result = await resultOf(
      solve.run((): Promise<Ending> => crew.run(solve, roles, wait ? 'all' : 'first')),
    );
    const { solution, stoppedBy = 'goal' } = result;
    const worker = crew.firstToFinish;
    if (!last || !solution || worker === undefined || stoppedBy !== 'goal') return result;

    const fix = (variable: IntVar): Constraint => variable.eq(solution.value(variable));
    const goal = Goal.and(model.variables.map(fix), last);
    const { signal, timeLimitSeconds } = options;
    const final = await this.begin(
      setting,
      { goal, signal, timeLimitSeconds, solutionLimit: 1 },
      'best',
    );
    crew.choose(worker);
    const outcome = await resultOf(final.run((): Promise<Ending> => final.runTeam([{ tree: 0 }])));
    return { ...result, lastSucceeded: outcome.solution !== undefined };
  }

  /** Stops any solve, and lets the workers go. */
  async end(): Promise<void> {
    this.current?.stop('abort');
    await this.current?.ended;
    this.release();
  }

  /** An enumeration that was left half way makes way for the next solve. */
  private async begin(setting: Setting, options: ParallelOptions, mode: SolveMode): Promise<Solve> {
    const earlier = this.current;
    const solve = (this.current = new Solve(setting, options, mode));
    earlier?.stop('abort');
    await earlier?.ended;
    return solve;
  }

  private settingOf(request: Request): Setting {
    const { model, registry, plugins, levels, levelChanges, nodeFiles } = request;
    const { workers, transport, owner } = this;
    let { shipped } = this;
    if (
      shipped?.model !== model ||
      shipped.levelChanges !== levelChanges ||
      shipped.shipment.revision !== model.revision
    ) {
      const shipment = new Shipment(model, registry, plugins, levels);
      shipped = this.shipped = { model, levelChanges, shipment };
    }
    const crew = new Crew(Reserve.of(transport), owner, nodeFiles);
    return { ...request, workers, transport, shipment: shipped.shipment, crew };
  }
}

async function resultOf(steps: AsyncGenerator<Solution, SolveResult, void>): Promise<SolveResult> {
  for (;;) {
    const step = await steps.next();
    if (step.done) return step.value;
  }
}
