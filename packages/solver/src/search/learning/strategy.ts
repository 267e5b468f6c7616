import type { Variable } from '../../engine/literal.js';
import { SolverError } from '../../errors.js';
import type { Brancher } from '../brancher.js';
import type { Activity } from '../branching/activity.js';
import { Sequence } from '../branching/sequence.js';
import type { Guidance } from '../guidance.js';
import {
  type Episode,
  type Episodes,
  type MethodContext,
  type SearchMethod,
  searchMethods,
} from '../method.js';
import { pairsOf } from '../options.js';
import type { Request } from '../preparation.js';
import type { Random } from '../random.js';
import type { Workspace } from '../workspace.js';
import { exactSearch } from './exact-search.js';
import { HintEpisode } from './hint.js';
import { Rotation } from './rotation.js';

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
  { options, enumerates, best }: Request,
  given: readonly Brancher[] | undefined,
  costs: readonly Variable[],
  random: Random,
): Strategy {
  const { engine, extraction, model, setup } = translation;
  const own = given ?? translation.branchers;
  const brancher = own.length > 1 ? new Sequence(engine.store, own) : own.at(0);
  const learns = options.learning !== false;
  const isFree = learns && (given === undefined || options.freeSearch === true);
  const preferred = (variable: Variable): number => guidance.preferred(variable);
  const context: MethodContext = { model, extraction, random, costs, best, preferred };
  const methods = chooseMethods(setup.registry.all(searchMethods), options.methods);
  const others = (isFree && !enumerates ? methods : []).flatMap(
    (method: SearchMethod): Episodes | [] => method.start(context) ?? [],
  );
  const main = isFree ? exactSearch(brancher) : (): Episode => ({ brancher, failures: Infinity });
  return {
    firstEpisode: options.hint && new HintEpisode(translation, pairsOf(options.hint)),
    rotation: new Rotation(engine.clock, [main, ...others]),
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
  return names?.map(named) ?? known;
}
