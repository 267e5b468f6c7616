import type { IntVar } from '@tutti-cp/concert';
import { ExtensionPoint, type Registry } from '@tutti-cp/solver';
import { lookUp } from '@tutti-cp/solver/orchestration';
import type { MoveSelector } from './goals/move.js';
import type { MetaHeuristic } from './metaheuristics/metaheuristic.js';
import type { Neighbourhood } from './neighbourhoods/neighbourhood.js';

/** A metaheuristic that `localSearch` finds by its name. */
export interface NamedMetaHeuristic {
  readonly name: string;
  /** The selector that suits it. The default is `first`. */
  readonly selector?: MoveSelector;
  create(seed: number): MetaHeuristic;
}

/** A neighbourhood that `localSearch` finds by its name. */
export interface NamedNeighbourhood {
  readonly name: string;
  create(variables: readonly IntVar[]): Neighbourhood;
}

/** Where plugins name metaheuristics for `localSearch`. */
export const namedMetaHeuristics: ExtensionPoint<NamedMetaHeuristic> = new ExtensionPoint(
  'metaheuristics',
);
/** Where plugins name neighbourhoods for `localSearch`. */
export const namedNeighbourhoods: ExtensionPoint<NamedNeighbourhood> = new ExtensionPoint(
  'neighbourhoods',
);

/** Of several with one name, that of the last plugin counts. */
export function registered<Named extends { readonly name: string }>(
  registry: Registry,
  point: ExtensionPoint<Named>,
  name: string,
): Named {
  const complain = (known: string): string =>
    `"${name}" is not among the ${point.name}, which are ${known || 'none, without the plugin ls'}`;
  return lookUp(registry.all(point), name, complain);
}
