import type { IntVar, Model } from '@tutti-cp/concert';
import { structureOf } from '@tutti-cp/concert/structure';
import type { Goal, Registry } from '@tutti-cp/solver';
import type { Steps } from '@tutti-cp/solver/orchestration';
import { WorkingSolution } from '../evaluation/working-solution.js';
import { singleMove } from '../goals/move.js';
import { decisionVariables } from '../large/decisions.js';
import { Improve } from '../metaheuristics/improve.js';
import type { MetaHeuristic } from '../metaheuristics/metaheuristic.js';
import { SimulatedAnnealing } from '../metaheuristics/simulated-annealing.js';
import { concatenate, requireNeighbourhood } from '../neighbourhoods/combinations.js';
import type { Neighbourhood } from '../neighbourhoods/neighbourhood.js';
import { continued, randomize } from '../neighbourhoods/orders.js';
import {
  type NamedMetaHeuristic,
  namedMetaHeuristics,
  namedNeighbourhoods,
  registered,
} from '../registration.js';
import { Patience } from '../specialists/patience.js';
import type { LocalSearchOptions } from './options.js';
import type { Run } from './run.js';

/** The attempts without gain that end a search with no limit on time or moves. */
const PATIENT_MOVES = 1000;

/** One move after another, each by the protocol, until the metaheuristic or a limit ends it. */
export function* searchByMoves(run: Run): Steps {
  const { model, registry } = run.solver;
  const { options } = run;
  const variables = options.variables ?? defaultVariables(model);
  const named = chooseMetaHeuristic(registry, options);
  const metaHeuristic = named.create(options.seed ?? 0);
  const neighbourhood = chooseNeighbourhood(registry, options, variables, metaHeuristic);
  if (run.best === undefined) yield* run.solveFreely({}, (): boolean => run.best === undefined);
  if (run.best === undefined) return;

  const solution = yield* run.perform(WorkingSolution.of(run.best, variables));
  // Neighbourhoods on successors will ask for their distances, where they cannot pause.
  for (const tour of structureOf(model).tours) yield* run.perform(tour.distances());
  if (solution === undefined) return;
  const { selector = named.selector, subgoal, moveLimit = Infinity } = options;
  const move: Goal = singleMove(solution, neighbourhood, { metaHeuristic, selector, subgoal });
  const patience = new Patience(
    run.hasTimeLimit || moveLimit < Infinity ? Infinity : PATIENT_MOVES,
  );
  for (; !run.isOver && !patience.isSpent; run.moves++) {
    const neighbour = yield* run.solveGoal(move);
    if (neighbour !== undefined) options.onMove?.(neighbour);
    else if (run.isOver || metaHeuristic.complete()) return;
    patience.spend(1, neighbour !== undefined && run.offer(neighbour));
    yield;
  }
}

function defaultVariables(model: Model): readonly IntVar[] {
  const tour = structureOf(model).tours.at(0);
  const areAllVariables =
    tour?.places !== undefined && tour.variables.length === tour.places.length;
  return areAllVariables ? tour.variables : decisionVariables(model, []);
}

function chooseNeighbourhood(
  registry: Registry,
  { neighbourhood, seed }: LocalSearchOptions,
  variables: readonly IntVar[],
  metaHeuristic: MetaHeuristic,
): Neighbourhood {
  const names = typeof neighbourhood === 'string' ? [neighbourhood] : neighbourhood;
  if (!Array.isArray(names))
    return requireNeighbourhood('localSearch', neighbourhood as Neighbourhood);
  const create = (name: string): Neighbourhood =>
    registered(registry, namedNeighbourhoods, name).create(variables);
  const all = concatenate(names.map(create));
  // Only annealing needs a random order, in which a scan cannot skip.
  return metaHeuristic instanceof SimulatedAnnealing ? randomize(all, seed) : continued(all);
}

function chooseMetaHeuristic(
  registry: Registry,
  { metaHeuristic = new Improve() }: LocalSearchOptions,
): Omit<NamedMetaHeuristic, 'name'> {
  if (typeof metaHeuristic === 'string')
    return registered(registry, namedMetaHeuristics, metaHeuristic);
  return { create: (): MetaHeuristic => metaHeuristic };
}
