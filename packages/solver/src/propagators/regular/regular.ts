import { type ArgsOf, Domain, type Operand, kinds } from '@tutti-cp/concert';
import { type Literal, opposite } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';
import { extractConstraint } from '../../extraction/extractor.js';
import type { View } from '../../extraction/view.js';
import type { Extension } from '../../registry/plugin.js';
import { restrict } from '../logic/member.js';

type Regular = ArgsOf<typeof kinds.regular>;

interface Arc {
  readonly from: number;
  readonly symbol: number;
  readonly to: number;
}

/** For each position, the transitions that lie on a path from the start to a state that `ends` allows. */
function unroll(
  views: readonly View[],
  { automaton }: Regular,
  ends: (state: number) => boolean,
): Arc[][] {
  const leaving = new Map<number, Map<number, Arc>>();
  for (const [from, symbol, to] of automaton.transitions) {
    if (!leaving.has(from)) leaving.set(from, new Map());
    leaving.get(from)?.set(symbol, { from, symbol, to });
  }
  let states = new Set([automaton.start]);
  const layers = views.map((view: View): Arc[] => {
    const arcs = [...states]
      .flatMap((state: number): Arc[] => [...(leaving.get(state)?.values() ?? [])])
      .filter(({ symbol }: Arc): boolean => view.contains(symbol));
    states = new Set(arcs.map(({ to }: Arc): number => to));
    return arcs;
  });
  let isUseful = ends;
  for (let position = layers.length - 1; position >= 0; position--) {
    layers[position] = layers[position].filter(({ to }: Arc): boolean => isUseful(to));
    const sources = new Set(layers[position].map(({ from }: Arc): number => from));
    isUseful = (state: number): boolean => sources.has(state);
  }
  return layers;
}

function groupBy<Key extends string, Item extends Record<Key, number>>(
  arcs: readonly Item[],
  key: Key,
): Map<number, Item[]> {
  const groups = new Map<number, Item[]>();
  for (const arc of arcs) {
    const group = groups.get(arc[key]);
    if (group === undefined) groups.set(arc[key], [arc]);
    else group.push(arc);
  }
  return groups;
}

/** A literal for each state that the arcs lead to. */
function statesAfter(store: Store, arcs: readonly Arc[]): Map<number, Literal> {
  return new Map(
    [...groupBy(arcs, 'to').keys()].map((state: number): [number, Literal] => [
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
  return [...groupBy(arcs, 'from')].flatMap(([from, leaving]: [number, Arc[]]): Edge[] =>
    [...groupBy(leaving, 'to')].map(([to, parallel]: [number, Arc[]]): Edge => ({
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
    for (const [symbol, reads] of all)
      if (!symbols.includes(symbol)) store.addClause([opposite(literal), opposite(reads)]);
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
function postAccepted(extraction: Extraction, args: Regular, guard: Literal): void {
  const { store } = extraction;
  const { start, accepting } = args.automaton;
  const views = args.terms.map((term: Operand): View => extraction.view(term));
  const layers = unroll(views, args, (state: number): boolean => accepting.includes(state));
  if (views.length === 0 ? !accepting.includes(start) : layers[0].length === 0) {
    return store.addClause([opposite(guard)]);
  }

  let before = new Map([[start, guard]]);
  for (const [position, arcs] of layers.entries()) {
    const view = views[position];
    const edges = edgesOf(arcs);
    const [bySource, byTarget] = [groupBy(edges, 'from'), groupBy(edges, 'to')];
    const symbols = [...groupBy(arcs, 'symbol').keys()];
    restrict(store, view, Domain.of(symbols).ranges, guard);
    const reads = new Map(
      symbols.map((symbol: number): [number, Literal] => [symbol, view.equals(symbol)]),
    );
    const supports = new Map(symbols.map((symbol: number): [number, Literal[]] => [symbol, []]));
    const after = statesAfter(store, arcs);
    const taken = new Map<Edge, Literal>();
    for (const edge of edges) {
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
    }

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
function postRejected(extraction: Extraction, args: Regular, guard: Literal): void {
  const { store } = extraction;
  const { start, accepting } = args.automaton;
  const views = args.terms.map((term: Operand): View => extraction.view(term));
  const layers = unroll(views, args, (state: number): boolean => accepting.includes(state));
  let before = new Map([[start, guard]]);
  for (const [position, arcs] of layers.entries()) {
    const after = statesAfter(store, arcs);
    for (const { from, symbol, to } of arcs) {
      const reads = views[position].equals(symbol);
      store.addClause([
        opposite(before.get(from) as Literal),
        opposite(reads),
        after.get(to) as Literal,
      ]);
    }
    before = after;
  }
  for (const [state, isReached] of before) {
    if (accepting.includes(state)) store.addClause([opposite(isReached)]);
  }
}

export const regularExtractor: Extension = extractConstraint(kinds.regular, {
  postIf: postAccepted,
  postNotIf: postRejected,
});
