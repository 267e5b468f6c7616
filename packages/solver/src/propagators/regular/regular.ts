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

function groupBy(arcs: readonly Arc[], key: keyof Arc): Map<number, Arc[]> {
  const groups = new Map<number, Arc[]>();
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

/**
 * The unrolled automaton as clauses, with a literal for each state and transition at each position
 * (Bacchus, CP 2007). Unit propagation removes every symbol that is on no accepted word.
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
    const [bySource, bySymbol, byTarget] = [
      groupBy(arcs, 'from'),
      groupBy(arcs, 'symbol'),
      groupBy(arcs, 'to'),
    ];
    restrict(store, view, Domain.of(bySymbol.keys()).ranges, guard);
    const after = statesAfter(store, arcs);
    const taken = new Map<Arc, Literal>();
    for (const arc of arcs) {
      const [source, target] = [before.get(arc.from) as Literal, after.get(arc.to) as Literal];
      const reads = view.equals(arc.symbol);
      // The only way out of a state, or into one, needs no literal of its own.
      let literal = target;
      if (byTarget.get(arc.to)?.length !== 1) {
        literal = bySource.get(arc.from)?.length === 1 ? source : store.newLiteral();
      }
      for (const implied of [source, reads, target]) store.addClause([opposite(literal), implied]);
      store.addClause([opposite(source), opposite(reads), literal]);
      taken.set(arc, literal);
    }

    const needsOneOf = (premises: Literal[], group: readonly Arc[]): void =>
      store.addClause([
        ...premises.map(opposite),
        ...group.map((arc: Arc): Literal => taken.get(arc) as Literal),
      ]);
    for (const [state, group] of bySource) needsOneOf([before.get(state) as Literal], group);
    for (const [state, group] of byTarget) needsOneOf([after.get(state) as Literal], group);
    for (const [symbol, group] of bySymbol) needsOneOf([guard, view.equals(symbol)], group);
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
