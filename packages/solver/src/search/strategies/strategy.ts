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
  type SearchMethod,
  searchMethods,
} from '../method.js';
import type { ObjectiveBound } from '../objective.js';
import { pairsOf } from '../options.js';
import type { Request } from '../preparation.js';
import type { Random } from '../../branching/random.js';
import type { Workspace } from '../workspace.js';
import { boundProbing } from './bound-probing.js';
import { CoreSearch } from './core-search.js';
import { ExactSearch } from './exact-search.js';
import { HintEpisode } from './hint.js';
import { type Method, Rotation } from './rotation.js';
import { Stride, fixedSearch } from './stride.js';

/** How far past progress promises more. Each step of a probed bound costs more than the last. */
const enum Trust {
  Probing = 0.15,
  Plugin = 0.5,
  Cores = 1,
}

/** How the learning driver chooses its decisions. */
export interface Strategy {
  /** Comes before those of the rotation. */
  readonly firstEpisode: Episode | undefined;
  readonly rotation: Rotation;
  /** Absent when nothing is learnt. */
  readonly activity: Activity | undefined;
  readonly guidance: Guidance;
}

/** `given` are the branchers of the goal, if there is one. */
export function chooseStrategy(
  { translation, guidance, activity }: Workspace,
  { options, enumerates, counters, best }: Request,
  given: readonly Brancher[] | undefined,
  objective: ObjectiveBound | undefined,
  random: Random,
): Strategy {
  const { engine, extraction, model, setup } = translation;
  const { tuning = {} } = options;
  const own = given ?? translation.branchers;
  const brancher = own.length > 1 ? new Sequence(engine.store, own) : own.at(0);
  const costs = objective?.leading ?? [];
  const learns = options.learning !== false;
  const isFree = learns && (given === undefined || options.freeSearch === true);
  const plugged = chooseMethods(setup.registry.all(searchMethods), options.methods);
  guidance.followsBest = tuning.phase !== 'saved';

  const stride = new Stride(engine.store, objective);
  const exact = new ExactSearch(engine, brancher, stride, tuning);
  const main = isFree
    ? (): Episode => exact.next()
    : fixedSearch(brancher, stride, (): number => engine.conflicts);
  const methods: Method[] = [{ episodes: main, share: 1, trust: 1 }];
  const enlist = (name: string, trust: number, episodes: Episodes | undefined): void => {
    if (episodes !== undefined) methods.push({ episodes, trust, share: tuning.shares?.[name] });
  };
  if (isFree && objective !== undefined) {
    const cores = new CoreSearch(engine, objective, random);
    enlist('bound', Trust.Probing, boundProbing(engine.store, costs[0]));
    enlist('cores', Trust.Cores, (): Episode | undefined => cores.next());
  }
  if (isFree && !enumerates) {
    const preferred = (variable: Variable): number => guidance.inBest(variable);
    const decisions = options.goal === undefined ? [] : decisionsOf(Goal.of(options.goal));
    const startedAt = engine.clock.work;
    const work = (): number => engine.clock.work - startedAt;
    const context: MethodContext = {
      model,
      extraction,
      random,
      costs,
      objective: objective?.first,
      decisions,
      work,
      failures: (): number => counters.failures,
      best,
      preferred,
    };
    for (const method of plugged) enlist(method.name, Trust.Plugin, method.start(context));
  }
  return {
    firstEpisode: options.hint && new HintEpisode(translation, pairsOf(options.hint)),
    rotation: new Rotation(engine, costs.at(0) ?? Constant.Zero, methods),
    activity: learns ? activity : undefined,
    guidance,
  };
}

function chooseMethods(
  known: SearchMethod[],
  names: readonly string[] | undefined,
): SearchMethod[] {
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
