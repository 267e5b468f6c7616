import type { Constraint, Operand, Solution } from '@tutti-cp/concert';
import type { Literal, Variable } from '../engine/literal.js';
import { SolverError } from '../errors.js';
import type { Extraction } from '../extraction/extraction.js';
import type { Pausable } from '../extraction/translation.js';
import type { Goal } from '../goals/goal.js';
import { type Brancher, Decision } from './brancher.js';
import { Completion } from './branching/completion.js';
import { Sequence } from './branching/sequence.js';
import type { Counters, Driver, Task } from './driver.js';
import { exactSearch } from './learning/exact-search.js';
import { HintEpisode } from './learning/hint.js';
import { LearningDriver } from './learning/learning-driver.js';
import { Projection } from './learning/projection.js';
import { Rotation } from './learning/rotation.js';
import {
  type Episode,
  type Episodes,
  type MethodContext,
  type SearchMethod,
  searchMethods,
} from './method.js';
import { ObjectiveBound } from './objective.js';
import { type EnumerationOptions, pairsOf } from './options.js';
import { Random } from './random.js';
import type { Workspace } from './workspace.js';

/** One call's wishes. */
export interface Request {
  readonly options: EnumerationOptions;
  readonly enumerates: boolean;
  readonly counters: Counters;
  best(): Solution | undefined;
}

/** A search that is ready to run. */
export interface Plan {
  readonly task: Task;
  readonly driver: Driver;
}

/** Brings the engine up to date and sets the search up. Returns nothing for an infeasible model. */
export function* prepare(workspace: Workspace, request: Request): Pausable<Plan | undefined> {
  const { translation, guidance } = workspace;
  const { engine, extraction } = translation;
  const { options, enumerates, counters } = request;
  if (!translation.isCurrent) yield* translation.update();
  if (!(yield* translation.propagate())) return undefined;

  const assumptions = (options.assumptions ?? []).map((each: Constraint): Literal =>
    workspace.guardOf(each),
  );
  const distinct = enumerates
    ? (options.distinctOver?.map((each: Operand): Variable => extraction.view(each).variable) ??
      translation.bindings.engineVariables())
    : undefined;
  const branchers = options.goal && branchersOf(options.goal, extraction);
  const objective =
    enumerates || translation.objectives.length === 0
      ? undefined
      : new ObjectiveBound(engine, translation.modelObjectives, translation.objectives);
  const random = new Random(options.seed ?? 0);
  const isFree = options.goal === undefined || options.freeSearch === true;
  const context: MethodContext = {
    model: translation.model,
    extraction,
    random,
    costs: objective?.costs ?? [],
    best: request.best,
    preferred: (variable: Variable): number => guidance.preferred(variable),
  };
  const methods = isFree && !enumerates ? startMethods(workspace, options.methods, context) : [];
  if (!(yield* translation.propagate())) return undefined;

  const task: Task = {
    engine,
    decision: new Decision(engine, guidance, random),
    counters,
    failureLimit: options.failureLimit ?? Infinity,
    assumptions,
    completion: new Completion(engine, distinct ?? [], context.costs),
    objective,
    projection: distinct && new Projection(engine, distinct),
  };
  if (objective !== undefined) {
    engine.openScope();
    objective.install();
  }

  const own = branchers ?? translation.branchers;
  const brancher = own.length > 1 ? new Sequence(engine.store, own) : own.at(0);
  const learns = options.learning !== false;
  const straight = (): Episode => ({ brancher, failures: Infinity });
  const driver = new LearningDriver(task, {
    firstEpisode: options.hint && new HintEpisode(translation, pairsOf(options.hint)),
    rotation: new Rotation(
      engine.clock,
      isFree && learns ? [exactSearch(brancher), ...methods] : [straight],
    ),
    activity: learns ? workspace.activity : undefined,
    guidance,
    learns,
  });
  return { task, driver };
}

function branchersOf(goal: Goal, extraction: Extraction): Brancher[] {
  const { form } = goal;
  if (form.type === 'brancher') return [form.create(extraction)];
  return form.goals.flatMap((each: Goal): Brancher[] => branchersOf(each, extraction));
}

function startMethods(
  workspace: Workspace,
  names: readonly string[] | undefined,
  context: MethodContext,
): Episodes[] {
  const known = workspace.setup.registry.all(searchMethods);
  const chosen = names?.map((name: string): SearchMethod => {
    const method = known.find((each: SearchMethod): boolean => each.name === name);
    if (method === undefined)
      throw new SolverError(`methods: no plugin has a method named "${name}"`);
    return method;
  });
  return (chosen ?? known).flatMap(
    (method: SearchMethod): Episodes | [] => method.start(context) ?? [],
  );
}
