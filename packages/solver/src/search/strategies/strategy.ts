import { Constant, type Variable } from '../../engine/literal.js';
import { SolverError } from '../../errors.js';
import { decisionsOf } from '../../goals/analysis.js';
import { Goal } from '../../goals/goal.js';
import type { Brancher } from '../../branching/brancher.js';
import type { Activity } from '../../branching/activity.js';
import { Sequence } from '../../branching/sequence.js';
import type { Guidance } from '../../branching/guidance.js';
import {
  type Episode,
  type Episodes,
  type MethodContext,
  type OpeningContext,
  type SearchMethod,
  searchMethods,
} from '../method.js';
import type { ObjectiveBound } from '../objective.js';
import type { SolveOptions } from '../options.js';
import type { Request } from '../preparation.js';
import type { Registry } from '../../registry/registry.js';
import type { Workspace } from '../workspace.js';
import { boundProbing } from './bound-probing.js';
import { CoreSearch } from './core-search.js';
import { ExactSearch } from './exact-search.js';
import { fixedSearch } from './fixed-search.js';
import { Greed } from './greed.js';
import { HintEpisode } from './hint.js';
import { type Method, Rotation } from './rotation.js';
import { Stride } from './stride.js';

/** How far past progress promises more. Each step of a probed bound costs more than the last. */
const enum Trust {
  Probing = 0.15,
  Plugin = 0.5,
  Cores = 1,
}

/** Until there is a solution, bounds wait. Cores keep this share, since their assumptions often lead to one. */
const EARLY_CORES = 0.05;

/** How the learning driver chooses its decisions. */
export interface Strategy {
  /** Comes before those of the rotation. */
  readonly firstEpisode: Episode | undefined;
  readonly rotation: Rotation;
  /** Absent when nothing is learnt. */
  readonly activity: Activity | undefined;
  readonly greed: Greed | undefined;
  readonly guidance: Guidance;
}

/** `given` are the branchers of the goal, if there is one. */
export function chooseStrategy(
  { translation, guidance, activity }: Workspace,
  { options, enumerates, counters }: Request,
  given: readonly Brancher[] | undefined,
  objective: ObjectiveBound | undefined,
  opening: OpeningContext,
): Strategy {
  const { engine, extraction } = translation;
  const { tuning = {} } = options;
  const own = given ?? translation.branchers;
  const brancher = own.length > 1 ? new Sequence(engine.store, own) : own.at(0);
  const costs = objective?.leading ?? [];
  const plugged = chooseMethods(opening.registry, options.methods);
  guidance.followsBest = tuning.phase !== 'saved';

  const stride = new Stride(engine.store, objective);
  const exact = new ExactSearch(engine, brancher, stride, tuning);
  const main = isFree(options)
    ? (): Episode => exact.next()
    : fixedSearch(translation, brancher, stride, opening.random, options.restarts);
  const methods: Method[] = [{ name: 'exact', episodes: main, share: (): number => 1, trust: 1 }];
  const enlist = (
    name: string,
    trust: number,
    episodes: Episodes | undefined,
    own: Method['share'],
  ): void => {
    const share = (): number | undefined => tuning.shares?.[name] ?? own();
    if (episodes !== undefined) methods.push({ name, episodes, trust, share });
  };
  let greed: Greed | undefined;
  if (isFree(options) && objective !== undefined) {
    const cores = new CoreSearch(engine, objective, opening.random);
    greed = new Greed(engine, costs[0], cores.readTerms.bind(cores), opening.random);
    const untilFound =
      (share: number): Method['share'] =>
      (): number | undefined =>
        objective.best.length === 0 ? share : undefined;
    enlist('bound', Trust.Probing, boundProbing(engine.store, costs[0]), untilFound(0));
    enlist('cores', Trust.Cores, (): Episode | undefined => cores.next(), untilFound(EARLY_CORES));
  }
  if (isFree(options) && !enumerates) {
    const startedAt = engine.clock.work;
    const context: MethodContext = {
      ...opening,
      extraction,
      costs,
      objective: objective?.first,
      decisions: options.goal === undefined ? [] : decisionsOf(Goal.of(options.goal)),
      guesses: [],
      work: (): number => engine.clock.work - startedAt,
      failures: (): number => counters.failures,
      preferred: (variable: Variable): number => guidance.inBest(variable),
    };
    for (const method of plugged)
      enlist(method.name, Trust.Plugin, method.start(context), (): number | undefined =>
        method.share?.(context),
      );
  }
  return {
    firstEpisode: options.hint && new HintEpisode(translation, opening.hint),
    rotation: new Rotation(
      engine,
      costs.at(0) ?? Constant.Zero,
      methods,
      plugged.some(({ isExact }: SearchMethod): boolean => isExact !== true),
    ),
    activity: options.learning === false ? undefined : activity,
    greed,
    guidance,
  };
}

/** Whether the solver may search as it likes. */
export function isFree({
  learning,
  goal,
  freeSearch,
  order = 'depthFirst',
}: SolveOptions): boolean {
  return (
    learning !== false && order === 'depthFirst' && (goal === undefined || freeSearch === true)
  );
}

export function chooseMethods(
  registry: Registry,
  names: readonly string[] | undefined,
): SearchMethod[] {
  const known = registry.all(searchMethods);
  const named = (name: string): SearchMethod => {
    const method = known.find((each: SearchMethod): boolean => each.name === name);
    if (method !== undefined) return method;
    throw new SolverError(`methods: no plugin has a search method named "${name}"`);
  };
  const chosen = new Set(names?.map(named) ?? known);
  return known.filter(
    (method: SearchMethod): boolean => method.isExact === true || chosen.has(method),
  );
}
