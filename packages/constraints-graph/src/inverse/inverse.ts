import { type ArgsOf, type Operand, kinds } from '@tutti-cp/concert';
import {
  type Extension,
  type Extraction,
  type Literal,
  type Store,
  type View,
  extractConstraint,
  opposite,
} from '@tutti-cp/solver';

type Inverse = ArgsOf<typeof kinds.inverse>;

/** Takes the two statements `left = j` and `right = i`, which must agree. */
type PairAction = (left: View, j: number, right: View, i: number) => void;

/** The values of the view below `count` that are not negative. */
function indicesOf(view: View, count: number): number[] {
  const indices: number[] = [];
  const last = Math.min(view.max(), count - 1);
  for (let index = Math.max(view.min(), 0); index <= last; index++) {
    if (view.contains(index)) indices.push(index);
  }
  return indices;
}

/** Visits once each pair of indices for which one of the two statements can hold. */
function forEachPair(extraction: Extraction, { f, invf }: Inverse, act: PairAction): void {
  const viewOf = (operand: Operand): View => extraction.view(operand);
  const forward = f.map(viewOf);
  const backward = invf.map(viewOf);
  for (const [j, right] of backward.entries()) {
    for (const i of indicesOf(right, forward.length)) {
      if (!forward[i].contains(j)) act(forward[i], j, right, i);
    }
  }
  for (const [i, left] of forward.entries()) {
    for (const j of indicesOf(left, backward.length)) act(left, j, backward[j], i);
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
export const inverseExtractor: Extension = extractConstraint(kinds.inverse, {
  post(extraction: Extraction, args: Inverse): void {
    const { store } = extraction;
    const hasLiterals = (operand: Operand): boolean =>
      store.hasValueLiterals(extraction.view(operand).variable);
    // A variable can adopt a literal only for a value that has none yet.
    const swaps = args.invf.some(hasLiterals) && !args.f.some(hasLiterals);
    const ordered = swaps ? { f: args.invf, invf: args.f } : args;
    for (const operand of ordered.f) {
      const view = extraction.view(operand);
      if (view.min() >= 0 && view.max() < ordered.invf.length) view.encodeValues();
    }
    forEachPair(extraction, ordered, (left: View, j: number, right: View, i: number): void =>
      bind(store, right, i, left.equals(j)),
    );
  },

  postIf(extraction: Extraction, args: Inverse, guard: Literal): void {
    const { store } = extraction;
    forEachPair(extraction, args, (left: View, j: number, right: View, i: number): void => {
      store.addClause([opposite(guard), opposite(left.equals(j)), right.equals(i)]);
      store.addClause([opposite(guard), left.equals(j), opposite(right.equals(i))]);
    });
  },

  postNotIf(extraction: Extraction, args: Inverse, guard: Literal): void {
    const clause = [opposite(guard)];
    forEachPair(extraction, args, (left: View, j: number, right: View, i: number): void => {
      clause.push(extraction.all([left.equals(j), opposite(right.equals(i))]));
      clause.push(extraction.all([opposite(left.equals(j)), right.equals(i)]));
    });
    extraction.store.addClause(clause);
  },
});
