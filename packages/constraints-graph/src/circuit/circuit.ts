import { type ArgsOf, type Fleet, type Operand, kinds } from '@tutti-cp/concert';
import {
  type Extension,
  type Extraction,
  type FilterLevel,
  type Literal,
  type View,
  extractConstraint,
  opposite,
  reachesLevel,
} from '@tutti-cp/solver';
import { Arcs } from './arcs.js';
import { Components } from './components.js';
import { Dominators } from './dominators.js';
import { Paths } from './paths.js';

/** A constraint on successors that has been extracted. */
export interface Tour {
  readonly arcs: Arcs;
  readonly level: FilterLevel;
  readonly fleet?: Fleet;
}

/** For `Extraction.state`: the tours that are in force. */
export function postedTours(): Tour[] {
  return [];
}

/** The arcs that the successors allow; nothing if some node has none. */
export function arcsOf(
  extraction: Extraction,
  next: readonly Operand[],
  allowsLoops: boolean,
): Arcs | undefined {
  const { store } = extraction;
  const views = next.map((operand: Operand): View => extraction.view(operand));
  for (const [node, view] of views.entries()) {
    store.addClause([view.atLeast(0)]);
    store.addClause([view.atMost(next.length - 1)]);
    if (!allowsLoops && next.length > 1) store.addClause([opposite(view.equals(node))]);
  }
  if (views.some((view: View): boolean => !store.failed && view.size() === 0)) store.addClause([]);
  return store.failed ? undefined : new Arcs(store, views);
}

export function postTour(extraction: Extraction, tour: Tour): void {
  const { store } = extraction;
  const { arcs, level } = tour;
  const { incoming, outgoing, literals } = arcs;
  store.post(new Paths(store, arcs));
  if (reachesLevel(level, 'basic')) {
    for (let node = 0; node < arcs.nodeCount; node++) {
      const entering = incoming.arcs.subarray(incoming.start[node], incoming.start[node + 1]);
      store.addClause(entering.map((arc: number): Literal => literals[arc]));
    }
  }
  if (reachesLevel(level, 'medium')) store.post(new Components(arcs));
  if (reachesLevel(level, 'extended')) {
    store.post(new Dominators(arcs, outgoing, incoming));
    store.post(new Dominators(arcs, incoming, outgoing));
  }

  const tours = extraction.state(postedTours);
  tours.push(tour);
  store.onBacktrack((): void => void tours.pop());
}

function extractor(kind: typeof kinds.circuit, allowsLoops: boolean): Extension {
  return extractConstraint(kind, {
    post(extraction: Extraction, { next }: ArgsOf<typeof kind>, level: FilterLevel): void {
      const arcs = arcsOf(extraction, next, allowsLoops);
      if (arcs !== undefined) postTour(extraction, { arcs, level });
    },
  });
}

export const circuitExtractor: Extension = extractor(kinds.circuit, false);
export const subCircuitExtractor: Extension = extractor(kinds.subCircuit, true);
