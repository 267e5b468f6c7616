import { type ArgsOf, type Fleet, type Operand, kinds } from '@tutti-cp/concert';
import {
  type Extension,
  type Extraction,
  type FilterLevel,
  type Literal,
  type Store,
  type View,
  type Work,
  extractConstraint,
  opposite,
  reachesLevel,
} from '@tutti-cp/solver';
import { Arcs } from './arcs.js';
import { ChainBrancher } from './chain-brancher.js';
import { Chains } from './chains.js';
import { Components } from './components.js';
import { Dominators } from './dominators.js';
import { Paths } from './paths.js';

/** On larger graphs, a walk over all arcs for each change and each reason takes too long. */
const MAX_ARCS_FOR_WALKS = 2 ** 18;
/** That some arc enters each node is redundant, and its clauses take 60 bytes an arc. */
const MAX_ARCS_FOR_CLAUSES = 2 ** 21;

/** An objective's tables give each arc a literal anyway, so with one a tour may have this many times more. */
const PRICED_ALLOWANCE = 2.1;

/** A constraint on successors that has been extracted. */
export interface Tour {
  /** The successors in the model. */
  readonly next: readonly Operand[];
  readonly arcs: Arcs;
  readonly level: FilterLevel;
  readonly fleet?: Fleet;
}

/** For `Extraction.state`: the tours that are in force. */
export function postedTours(): Tour[] {
  return [];
}

/** The successors as views that lie within the nodes. */
export function successorViews(extraction: Extraction, next: readonly Operand[]): View[] {
  const views = next.map((operand: Operand): View => extraction.view(operand));
  for (const view of views) {
    extraction.store.addClause([view.atLeast(0)]);
    extraction.store.addClause([view.atMost(next.length - 1)]);
  }
  return views;
}

/** The arcs that the successors allow; nothing if there are too many, or the node has failed. */
export function* arcsOf(
  { store, objectives }: Extraction,
  next: readonly View[],
  allowsLoops: boolean,
  maxArcs: number,
): Work<Arcs | undefined> {
  const most = objectives.length > 0 ? PRICED_ALLOWANCE * maxArcs : maxArcs;
  if (store.failed || (yield* countArcs(next)) > most) return undefined;
  for (const [node, view] of next.entries()) {
    if (store.failed) return undefined;
    yield view.encodeValues().size();
    if (!allowsLoops && next.length > 1) store.addClause([opposite(view.equals(node))]);
  }
  if (next.some((view: View): boolean => view.size() === 0)) store.addClause([]);
  return store.failed ? undefined : yield* Arcs.of(store, next, yield* countArcs(next));
}

function* countArcs(next: readonly View[]): Work<number> {
  let count = 0;
  for (const view of next) {
    count += view.size();
    yield 16;
  }
  return count;
}

/** The arcs that are taken form one circuit, but for loops. */
export function* postArcs(store: Store, arcs: Arcs, level: FilterLevel): Work {
  const { incoming, outgoing, literals } = arcs;
  store.post(new Paths(store, arcs));
  if (reachesLevel(level, 'basic') && literals.length <= MAX_ARCS_FOR_CLAUSES) {
    for (let node = 0; node < arcs.nodeCount; node++) {
      const entering = incoming.arcs.subarray(incoming.start[node], incoming.start[node + 1]);
      store.addClause(entering.map((arc: number): Literal => literals[arc]));
      yield entering.length;
    }
  }
  const mayWalk = literals.length <= MAX_ARCS_FOR_WALKS;
  if (mayWalk && reachesLevel(level, 'medium')) store.post(new Components(arcs));
  if (mayWalk && reachesLevel(level, 'extended')) {
    store.post(new Dominators(arcs, outgoing, incoming));
    store.post(new Dominators(arcs, incoming, outgoing));
  }
}

export function* postTour(extraction: Extraction, tour: Tour): Work {
  const { store } = extraction;
  yield* postArcs(store, tour.arcs, tour.level);
  const tours = extraction.state(postedTours);
  tours.push(tour);
  store.onBacktrack((): void => void tours.pop());
}

/** For `circuit` or `subCircuit`. Beyond `maxArcs`, arcs get no literals. */
export function circuitExtractor(kind: typeof kinds.circuit, maxArcs: number): Extension {
  const allowsLoops = kind === kinds.subCircuit;
  function* post(
    extraction: Extraction,
    next: readonly Operand[],
    views: readonly View[],
    level: FilterLevel,
  ): Work {
    const { store } = extraction;
    const arcs = yield* arcsOf(extraction, views, allowsLoops, maxArcs);
    if (arcs !== undefined) return yield* postTour(extraction, { next, arcs, level });
    if (store.failed) return;
    const chains = new Chains(store, views, allowsLoops);
    yield next.length;
    store.post(chains);
    extraction.suggestBrancher(new ChainBrancher(store, chains));
  }
  return extractConstraint(kind, {
    post(extraction: Extraction, { next }: ArgsOf<typeof kind>, level: FilterLevel): void {
      extraction.inSteps(post(extraction, next, successorViews(extraction, next), level));
    },
  });
}
