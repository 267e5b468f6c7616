import type { Constraint, Operand } from '@tutti-cp/concert';
import type { Literal, Variable } from '../engine/literal.js';
import { SolverError } from '../errors.js';
import type { Extraction } from '../extraction/extraction.js';
import { branchersOf } from '../goals/analysis.js';
import { GoalDriver } from '../goals/goal-driver.js';
import { Goal } from '../goals/goal.js';
import { rankOf } from '../goals/order.js';
import { type Brancher, Decision } from '../branching/brancher.js';
import { Completion } from '../branching/completion.js';
import type { Counters, Driver, Task } from '../branching/driver.js';
import { LearningDriver } from './learning/learning-driver.js';
import { Projection } from './learning/projection.js';
import type { MethodStatistics } from './result.js';
import type { Steps } from './steps.js';
import type { OpeningContext } from './method.js';
import { withOpening } from './opening.js';
import type { Rotation } from './strategies/rotation.js';
import { chooseMethods, chooseStrategy, isFree } from './strategies/strategy.js';
import type { Translation } from '../extraction/translation.js';
import { ObjectiveBound } from './objective.js';
import { type EnumerationOptions, pairsOf } from './options.js';
import { Random } from '../branching/random.js';
import type { Workspace } from './workspace.js';

/** One call's wishes. */
export interface Request extends Pick<OpeningContext, 'best' | 'offer' | 'recognise'> {
  readonly options: EnumerationOptions;
  readonly enumerates: boolean;
  readonly counters: Counters;
  /** Whether a solution may be reported before the model is extracted. */
  readonly mayOpen: boolean;
  /** Where the turns of methods go that they have before then. */
  readonly tallies: MethodStatistics[];
  isCloseEnough(): boolean;
}

/** A search that is ready to run. */
export interface Plan {
  readonly task: Task;
  readonly driver: Driver;
  /** Absent if goals are run as they are written. */
  readonly rotation?: Rotation;
}

/** Brings the engine up to date and sets the search up. Returns nothing for an infeasible model. */
export function* prepare(workspace: Workspace, request: Request): Steps<Plan | undefined> {
  const { translation, guidance } = workspace;
  const { engine, extraction } = translation;
  const { options, enumerates, counters } = request;
  const goal = options.goal === undefined ? undefined : Goal.of(options.goal);
  const makers = goal && branchersOf(goal);
  const { best, offer, recognise } = request;
  const { model, registry } = translation.setup;
  const random = new Random(options.seed ?? 0);
  const hint = options.hint === undefined ? [] : pairsOf(options.hint);
  const opening: OpeningContext = { model, registry, random, hint, best, offer, recognise };
  const opens =
    request.mayOpen &&
    !enumerates &&
    isFree(options) &&
    (goal === undefined || makers !== undefined);
  const extracting = extract(translation);
  const isFeasible = yield* opens
    ? withOpening(
        extracting,
        opening,
        chooseMethods(registry, options.methods),
        engine.clock,
        request.tallies,
      )
    : extracting;
  if (!isFeasible) return undefined;

  // All that may add to the engine comes first, so that it is there for good and gets fixed.
  const assumptions = (options.assumptions ?? []).map((each: Constraint): Literal =>
    translation.insist((): Literal => workspace.guardOf(each), each),
  );
  const digitsOf = (each: Operand): Variable[] =>
    translation.insist((): Variable[] => extraction.digits(each).variables, each);
  const distinct = enumerates
    ? (options.distinctOver?.flatMap(digitsOf) ?? translation.bindings.engineVariables())
    : undefined;
  const objective =
    enumerates || translation.objectives.length === 0 ? undefined : new ObjectiveBound(translation);
  const costs = objective?.costs ?? [];
  const rank = rankOf(options.order, extraction.context, costs.at(0));
  const runsGoals = rank !== undefined || (goal !== undefined && makers === undefined);
  if (runsGoals) refuseLearningOptions(options);
  const make = (create: (extraction: Extraction) => Brancher): Brancher => create(extraction);
  const strategy = runsGoals
    ? undefined
    : chooseStrategy(workspace, request, makers?.map(make), objective, opening);
  if (!(yield* translation.propagate())) return undefined;

  const task: Task = {
    engine,
    decision: new Decision(engine, guidance, random),
    counters,
    failureLimit: options.failureLimit ?? Infinity,
    isCloseEnough: request.isCloseEnough,
    assumptions,
    completion: new Completion(engine, distinct ?? [], costs),
    objective,
    projection: distinct && new Projection(engine, distinct),
  };
  if (objective !== undefined) {
    engine.openScope();
    objective.install();
    yield* translation.propagate();
  }
  if (strategy !== undefined)
    return { task, driver: new LearningDriver(task, strategy), rotation: strategy.rotation };
  const followed = goal ?? goalOf(translation.branchers);
  return { task, driver: GoalDriver.forSearch(task, extraction.context, followed, rank) };
}

function* extract(translation: Translation): Steps<boolean> {
  if (!translation.isCurrent) yield* translation.update();
  return yield* translation.propagate();
}

function goalOf(branchers: readonly Brancher[]): Goal {
  return Goal.and(branchers.map((each: Brancher): Goal => Goal.fromBrancher((): Brancher => each)));
}

function refuseLearningOptions(options: EnumerationOptions): void {
  const option = (['freeSearch', 'hint', 'restarts'] as const).find(
    (name: keyof EnumerationOptions): unknown => options[name],
  );
  if (option === undefined) return;
  throw new SolverError(
    `"${option}" needs depth-first order and a goal made of generate, its kin, branchers and Goal.and`,
  );
}
