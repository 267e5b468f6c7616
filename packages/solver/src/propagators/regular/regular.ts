import { type ArgsOf, Domain, kinds } from '@tutti-cp/concert';
import { groupBy } from '@tutti-cp/concert/structure';
import type { Work } from '../../engine/clock.js';
import { type Literal, opposite } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import { affords } from '../../extraction/allowance.js';
import type { Extraction } from '../../extraction/extraction.js';
import { eitherWay, extractConstraint } from '../../extraction/extractor.js';
import { mapInSteps, viewsOf } from '../../extraction/long-work.js';
import type { View } from '../../primitives/view.js';
import type { Extension } from '../../registry/plugin.js';
import { restrict } from '../../primitives/restrict.js';
import { postRun } from './run.js';
import { type Arc, type Transitions, transitionsOf } from './transitions.js';

type Regular = ArgsOf<typeof kinds.regular>;

/** Unrolling is given up after this many arcs. */
const MAX_ARCS = 2 ** 23;
/** What an edge costs with its clauses, and what each of its arcs adds. */
const EDGE_COST = 2;
const ARC_COST = 1 / 8;

const sourceOf = ({ from }: Arc | Edge): number => from;
const targetOf = ({ to }: Arc | Edge): number => to;

/** For each position, the transitions that lie on a path from the start to acceptance. */
interface Unrolling {
  readonly layers: readonly (readonly Arc[])[];
  /** That of the clauses for it. */
  readonly cost: number;
}

function* unroll(
  views: readonly View[],
  { leaving, accepting }: Transitions,
): Work<Unrolling | undefined> {
  const layers: Arc[][] = [];
  let states = new Set([0]);
  let count = 0;
  for (const view of views) {
    const arcs: Arc[] = [];
    const next = new Set<number>();
    let work = 1;
    for (const state of states) {
      work += leaving[state].length;
      for (const arc of leaving[state]) {
        if (!view.contains(arc.symbol)) continue;
        arcs.push(arc);
        next.add(arc.to);
      }
    }
    if ((count += arcs.length) > MAX_ARCS) return undefined;
    layers.push(arcs);
    states = next;
    yield work;
  }

  let useful = accepting;
  let cost = 0;
  // The arcs of one state lie together, so an edge is new unless its target was last met from there.
  const lastSources = new Int32Array(leaving.length);
  for (let position = layers.length - 1; position >= 0; position--) {
    const work = 1 + layers[position].length;
    const arcs = (layers[position] = layers[position].filter(({ to }: Arc): boolean =>
      useful.has(to),
    ));
    for (const { to } of arcs) lastSources[to] = -1;
    for (const { from, to } of arcs) {
      cost += lastSources[to] === from ? ARC_COST : EDGE_COST;
      lastSources[to] = from;
    }
    useful = new Set(arcs.map(sourceOf));
    yield work;
  }
  return { layers, cost };
}

/** A literal for each state that the arcs lead to. */
function statesAfter(store: Store, arcs: readonly Arc[]): Map<number, Literal> {
  return new Map(
    [...groupBy(arcs, targetOf).keys()].map((state: number): [number, Literal] => [
      state,
      store.newLiteral(),
    ]),
  );
}

/** The arcs between two states, which share one literal. */
interface Edge {
  readonly from: number;
  readonly to: number;
  readonly symbols: readonly number[];
}

function edgesOf(arcs: readonly Arc[]): Edge[] {
  return [...groupBy(arcs, sourceOf)].flatMap(([from, leaving]: [number, Arc[]]): Edge[] =>
    [...groupBy(leaving, targetOf)].map(([to, parallel]: [number, Arc[]]): Edge => ({
      from,
      to,
      symbols: parallel.map(({ symbol }: Arc): number => symbol),
    })),
  );
}

/** Enforces `literal → the view is one of the symbols`, given that it is one of `all`. */
function postReads(
  store: Store,
  literal: Literal,
  symbols: readonly number[],
  all: ReadonlyMap<number, Literal>,
): void {
  if (symbols.length === all.size) return;
  if (symbols.length === all.size - 1) {
    const allowed = new Set(symbols);
    for (const [symbol, reads] of all)
      if (!allowed.has(symbol)) store.addClause([opposite(literal), opposite(reads)]);
  } else {
    store.addClause([
      opposite(literal),
      ...symbols.map((symbol: number): Literal => all.get(symbol) as Literal),
    ]);
  }
}

/**
 * The unrolled automaton as clauses, with a literal for each state and edge at each position (Abío et
 * al., CPAIOR 2016). Unit propagation removes every symbol that is on no accepted word.
 */
function* postAccepted(
  store: Store,
  views: readonly View[],
  { layers }: Unrolling,
  { accepting }: Transitions,
  guard: Literal,
): Work {
  if (views.length === 0 ? !accepting.has(0) : layers[0].length === 0) {
    return store.addClause([opposite(guard)]);
  }

  let before = new Map([[0, guard]]);
  for (const [position, arcs] of layers.entries()) {
    const view = views[position];
    const edges = edgesOf(arcs);
    const [bySource, byTarget] = [groupBy(edges, sourceOf), groupBy(edges, targetOf)];
    const symbols = [...new Set(arcs.map(({ symbol }: Arc): number => symbol))];
    restrict(store, view, Domain.of(symbols).ranges, guard);
    const reads = new Map(
      symbols.map((symbol: number): [number, Literal] => [symbol, view.equals(symbol)]),
    );
    const supports = new Map(symbols.map((symbol: number): [number, Literal[]] => [symbol, []]));
    const after = statesAfter(store, arcs);
    const taken = new Map<Edge, Literal>();
    yield 4 * arcs.length;
    yield* mapInSteps(edges, 16, (edge: Edge): void => {
      const [source, target] = [before.get(edge.from) as Literal, after.get(edge.to) as Literal];
      // The only way out of a state, or into one, needs no literal of its own.
      let literal = target;
      if (byTarget.get(edge.to)?.length !== 1) {
        literal = bySource.get(edge.from)?.length === 1 ? source : store.newLiteral();
      }
      store.addClause([opposite(literal), source]);
      store.addClause([opposite(literal), target]);
      postReads(store, literal, edge.symbols, reads);
      for (const symbol of edge.symbols) supports.get(symbol)?.push(literal);
      taken.set(edge, literal);
    });

    const needsOneOf = (state: Literal, group: readonly Edge[]): void =>
      store.addClause([
        opposite(state),
        ...group.map((edge: Edge): Literal => taken.get(edge) as Literal),
      ]);
    for (const [state, group] of bySource) needsOneOf(before.get(state) as Literal, group);
    for (const [state, group] of byTarget) needsOneOf(after.get(state) as Literal, group);
    for (const [symbol, literals] of supports) {
      store.addClause([opposite(guard), opposite(reads.get(symbol) as Literal), ...literals]);
    }
    before = after;
  }
}

/** The run that the word drives is followed from the guard on, and may not end in acceptance. */
function* postRejected(
  store: Store,
  views: readonly View[],
  { layers }: Unrolling,
  { accepting }: Transitions,
  guard: Literal,
): Work {
  let before = new Map([[0, guard]]);
  for (const [position, arcs] of layers.entries()) {
    const after = statesAfter(store, arcs);
    yield* mapInSteps(arcs, 8, ({ from, symbol, to }: Arc): void => {
      const reads = views[position].equals(symbol);
      store.addClause([
        opposite(before.get(from) as Literal),
        opposite(reads),
        after.get(to) as Literal,
      ]);
    });
    before = after;
    yield 1 + arcs.length;
  }
  for (const [state, isReached] of before) {
    if (accepting.has(state)) store.addClause([opposite(isReached)]);
  }
}

/** Enforces `guard → (the automaton accepts the word) is truth`. */
function* post(extraction: Extraction, args: Regular, truth: boolean, guard: Literal): Work {
  const { store } = extraction;
  const views = yield* viewsOf(extraction, args.terms);
  const transitions = yield* transitionsOf(args.automaton);
  const unrolling = yield* unroll(views, transitions);
  const items = views.length + args.automaton.transitions.length;
  if (unrolling === undefined || !affords(extraction, unrolling.cost, items))
    return yield* postRun(store, views, transitions, truth, guard);
  yield* (truth ? postAccepted : postRejected)(store, views, unrolling, transitions, guard);
}

export const regularExtractor: Extension = extractConstraint(kinds.regular, eitherWay(post));
