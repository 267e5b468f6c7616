/** Processors and selectors by name. One from a plugin hides a built-in one of that name. */
import { ExtensionPoint, type Solver } from '@tutti-cp/solver';
import { lookUp } from '@tutti-cp/solver/orchestration';
import type { PoolProc } from './chain/pool-proc.js';
import { OperatorFactory } from './operators/factory.js';
import { type Comparator, byObjective } from './ranking/comparators.js';
import type { Selector } from './ranking/draws.js';
import * as selectors from './ranking/selectors.js';

/** A processor that the options of `evolve` can name. */
export interface NamedProcessor {
  readonly name: string;
  create(factory: OperatorFactory): PoolProc;
}

/** A selector that the options of `evolve` can name. */
export interface NamedSelector {
  readonly name: string;
  create(comparator: Comparator): Selector;
}

/** Where plugins name processors. */
export const namedProcessors: ExtensionPoint<NamedProcessor> = new ExtensionPoint(
  'pool processors',
);
/** Where plugins name selectors. */
export const namedSelectors: ExtensionPoint<NamedSelector> = new ExtensionPoint('pool selectors');

const OPERATORS = [
  'randomize',
  'mutate',
  'relax',
  'swap',
  'translocate',
  'onePointCrossover',
  'twoPointCrossover',
  'uniformCrossover',
  'orderCrossover',
  'orderMutation',
  'edgeCrossover',
  'edgeMutation',
  'polish',
] as const;

const PROCESSORS: readonly NamedProcessor[] = OPERATORS.map(
  (name: (typeof OPERATORS)[number]): NamedProcessor => ({
    name,
    create: (factory: OperatorFactory): PoolProc => factory[name](),
  }),
);

const SELECTORS: readonly NamedSelector[] = [
  { name: 'best', create: selectors.best },
  { name: 'worst', create: selectors.worst },
  { name: 'random', create: selectors.random },
  { name: 'tournament', create: (by: Comparator): Selector => selectors.tournament(2, by) },
  { name: 'roulette', create: selectors.rankRoulette },
];

function noSuch(what: string, name: string): (known: string) => string {
  return (known: string): string => `no ${what} is named "${name}"; there are ${known}`;
}

/** The built-in processor of that name, or that of one of the solver's plugins. */
export function processorNamed(
  solver: Solver,
  name: string,
  factory: OperatorFactory = new OperatorFactory(solver.model),
): PoolProc {
  const entries = [...PROCESSORS, ...solver.registry.all(namedProcessors)];
  return lookUp(entries, name, noSuch('processor', name)).create(factory).setName(name);
}

/** The built-in selector of that name, or that of one of the solver's plugins. */
export function selectorNamed(
  solver: Solver,
  name: string,
  comparator: Comparator = byObjective,
): Selector {
  const entries = [...SELECTORS, ...solver.registry.all(namedSelectors)];
  return lookUp(entries, name, noSuch('selector', name)).create(comparator);
}
