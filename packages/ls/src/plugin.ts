import { type Extension, type Plugin, searchMethods, strengtheners } from '@tutti-cp/solver';
import { GuidedLocalSearch } from './metaheuristics/guided-local-search.js';
import { Improve } from './metaheuristics/improve.js';
import type { MetaHeuristic } from './metaheuristics/metaheuristic.js';
import { SimulatedAnnealing } from './metaheuristics/simulated-annealing.js';
import { TabuSearch } from './metaheuristics/tabu-search.js';
import { largeMethod } from './methods/large-method.js';
import { localMethod } from './methods/local-method.js';
import { dropNode, exchange, insertNode, orOpt, relocate, twoOpt } from './neighbourhoods/tours.js';
import { changeValue, flip, swap } from './neighbourhoods/values.js';
import { offerTourHeuristics } from './recognition/tour.js';
import {
  type NamedMetaHeuristic,
  type NamedNeighbourhood,
  namedMetaHeuristics,
  namedNeighbourhoods,
} from './registration.js';

const METAHEURISTICS: readonly NamedMetaHeuristic[] = [
  { name: 'improve', create: (): MetaHeuristic => new Improve() },
  { name: 'tabu', selector: 'best', create: (): MetaHeuristic => new TabuSearch() },
  { name: 'annealing', create: (seed: number): MetaHeuristic => new SimulatedAnnealing({ seed }) },
  { name: 'guided', create: (): MetaHeuristic => new GuidedLocalSearch() },
];

const NEIGHBOURHOODS = {
  flip,
  swap,
  changeValue,
  twoOpt,
  orOpt,
  relocate,
  exchange,
  insertNode,
  dropNode,
};

/**
 * Adds the methods `local` and `lns` to free search and heuristics for tours to exact search, and names
 * the built-in parts of local search.
 */
export const ls: Plugin = {
  name: '@tutti-cp/ls',
  apiVersion: 1,
  module: import.meta.url,
  extensions: [
    searchMethods.of(localMethod),
    searchMethods.of(largeMethod),
    strengtheners.of(offerTourHeuristics),
    ...METAHEURISTICS.map((each: NamedMetaHeuristic): Extension => namedMetaHeuristics.of(each)),
    ...Object.entries(NEIGHBOURHOODS).map(
      ([name, create]: [string, NamedNeighbourhood['create']]): Extension =>
        namedNeighbourhoods.of({ name, create }),
    ),
  ],
};
