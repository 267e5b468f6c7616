import { type ArgsOf, type Operand, kinds } from '@tutti-cp/concert';
import {
  type Extension,
  type Extraction,
  type Literal,
  type Store,
  TRUE,
  type View,
  type Work,
  extractConstraint,
  opposite,
} from '@tutti-cp/solver';
import { Channel, type Sides } from './channel.js';

type Inverse = ArgsOf<typeof kinds.inverse>;

/** Under a logical operator a pair needs clauses as well, so it counts this many times. */
const GUARDED_WEIGHT = 16;

/** Takes the two statements `left = j` and `right = i`, which must agree. */
type PairAction = (left: View, j: number, right: View, i: number) => void;

/** The values of the view below `count` that are not negative. */
function indicesOf(store: Store, view: View, count: number): number[] {
  const indices: number[] = [];
  const last = Math.floor(view.inner(Math.min(view.max(), count - 1)));
  let value = store.nextValue(view.variable, Math.ceil(view.inner(Math.max(view.min(), 0))) - 1);
  for (; value <= last; value = store.nextValue(view.variable, value))
    indices.push(view.outer(value) + 0);
  return indices;
}

function sidesOf(extraction: Extraction, { f, invf }: Inverse): Sides {
  const viewOf = (operand: Operand): View => extraction.view(operand);
  return [f.map(viewOf), invf.map(viewOf)];
}

/** At least the number of pairs, and quick to find. */
function pairCount([forward, backward]: Sides): number {
  const count = (views: readonly View[], others: number): number =>
    views.reduce((sum: number, view: View): number => sum + Math.min(others, view.size()), 0);
  return Math.max(count(forward, backward.length), count(backward, forward.length));
}

/** Visits once each pair of indices for which one of the two statements can hold. */
function* forEachPair(store: Store, [forward, backward]: Sides, act: PairAction): Work {
  for (const [j, right] of backward.entries()) {
    const indices = indicesOf(store, right, forward.length);
    for (const i of indices) if (!forward[i].contains(j)) act(forward[i], j, right, i);
    yield 1 + indices.length;
  }
  for (const [i, left] of forward.entries()) {
    const indices = indicesOf(store, left, backward.length);
    for (const j of indices) act(left, j, backward[j], i);
    yield 1 + indices.length;
  }
}

function bind(store: Store, view: View, value: number, literal: Literal): void {
  if (view.contains(value)) store.bindEquality(view.variable, view.inner(value), literal);
  else store.addClause([opposite(literal)]);
}

/**
 * `f[i] = j` and `invf[j] = i` become one literal, so there is nothing to propagate. That no two of
 * `f` take the same index follows, since `invf[j]` has one value.
 */
function* shareLiterals(store: Store, [f, invf]: Sides): Work {
  const hasLiterals = ({ variable }: View): boolean => store.hasValueLiterals(variable);
  // A variable can adopt a literal only for a value that has none yet.
  const sides: Sides = invf.some(hasLiterals) && !f.some(hasLiterals) ? [invf, f] : [f, invf];
  for (const view of sides[0]) {
    if (view.min() >= 0 && view.max() < sides[1].length) yield view.encodeValues().size();
  }
  yield* forEachPair(store, sides, (left: View, j: number, right: View, i: number): void =>
    bind(store, right, i, left.equals(j)),
  );
}

function* postChannels(extraction: Extraction, [f, invf]: Sides, guard: Literal): Work {
  const { store } = extraction;
  for (const sides of [
    [f, invf],
    [invf, f],
  ] as const) {
    yield sides[0].length;
    const channel = new Channel(store, sides, guard);
    store.post(channel);
    extraction.suggestBrancher(channel);
  }
}

function* postSomeMismatch(extraction: Extraction, sides: Sides, guard: Literal): Work {
  const { store } = extraction;
  const clause = [opposite(guard)];
  yield* forEachPair(store, sides, (left: View, j: number, right: View, i: number): void => {
    clause.push(extraction.all([left.equals(j), opposite(right.equals(i))]));
    clause.push(extraction.all([opposite(left.equals(j)), right.equals(i)]));
  });
  store.addClause(clause);
}

/** Beyond `maxPairs`, pairs get no literals. */
export function inverseExtractor(maxPairs: number): Extension {
  return extractConstraint(kinds.inverse, {
    post(extraction: Extraction, args: Inverse): void {
      const sides = sidesOf(extraction, args);
      if (pairCount(sides) > maxPairs) extraction.inSteps(postChannels(extraction, sides, TRUE));
      else extraction.inSteps(shareLiterals(extraction.store, sides));
    },

    postIf(extraction: Extraction, args: Inverse, guard: Literal): void {
      const { store } = extraction;
      const sides = sidesOf(extraction, args);
      const tie = (left: View, j: number, right: View, i: number): void => {
        store.addClause([opposite(guard), opposite(left.equals(j)), right.equals(i)]);
        store.addClause([opposite(guard), left.equals(j), opposite(right.equals(i))]);
      };
      const isLarge = GUARDED_WEIGHT * pairCount(sides) > maxPairs;
      extraction.inSteps(
        isLarge ? postChannels(extraction, sides, guard) : forEachPair(store, sides, tie),
      );
    },

    postNotIf(extraction: Extraction, args: Inverse, guard: Literal): void {
      const sides = sidesOf(extraction, args);
      if (GUARDED_WEIGHT * pairCount(sides) > maxPairs)
        extraction.inSteps(extraction.forbidByTest(kinds.inverse.create(args), guard));
      else extraction.inSteps(postSomeMismatch(extraction, sides, guard));
    },
  });
}
