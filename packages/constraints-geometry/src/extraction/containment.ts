/** The extractors of the constraints that come down to comparisons. */
import { type ArgsOf, type Constraint, type Operand, and, kinds, or } from '@tutti-cp/concert';
import { asExpression } from '@tutti-cp/concert/structure';
import {
  type Extension,
  type Extraction,
  type Literal,
  TRUE,
  extractConstraint,
  opposite,
} from '@tutti-cp/solver';
import { type BoxNode, endsOf, overlaps, precedes } from '../boxes/boxes.js';

type Containment = ArgsOf<typeof kinds.boxContains>;

export const boxExtractor: Extension = extractConstraint(kinds.box, {
  decompose: ({ sizes }: ArgsOf<typeof kinds.box>): Constraint =>
    and(sizes.map((size: Operand): Constraint => asExpression(size).ge(0))),
});

function comparisonsOf({ container, box }: Containment): Constraint {
  const within = box.args.origins.flatMap((origin: Operand, axis: number): Constraint[] => [
    asExpression(origin).ge(container.args.origins[axis]),
    endsOf(box)[axis].le(endsOf(container)[axis]),
  ]);
  return and([container, box, ...within]);
}

/** One literal for each container and box, however often the model relates the two. */
function noInsides(): Map<BoxNode, Map<BoxNode, Literal>> {
  return new Map();
}

/** The literal that is known for the two, or else the one that `make` gives. */
function insideOf(
  extraction: Extraction,
  args: Containment,
  make: () => Literal = (): Literal => extraction.literal(comparisonsOf(args)),
): Literal {
  const { container, box } = args;
  const insides = extraction.state(noInsides);
  const byBox = insides.get(container) ?? new Map<BoxNode, Literal>();
  insides.set(container, byBox);
  if (!byBox.has(box)) {
    byBox.set(box, make());
    extraction.store.onBacktrack((): void => void byBox.delete(box));
  }
  return byBox.get(box) as Literal;
}

export const containsExtractor: Extension = extractConstraint(kinds.boxContains, {
  post(extraction: Extraction, args: Containment): void {
    const inside = insideOf(extraction, args, (): Literal => {
      extraction.enforce(comparisonsOf(args));
      return TRUE;
    });
    extraction.store.addClause([inside]);
  },

  postIf: (extraction: Extraction, args: Containment, guard: Literal): void =>
    extraction.store.addClause([opposite(guard), insideOf(extraction, args)]),

  postNotIf: (extraction: Extraction, args: Containment, guard: Literal): void =>
    extraction.store.addClause([opposite(guard), opposite(insideOf(extraction, args))]),

  // Made at once if need be: a choice among containers should be a clause over these very literals.
  literal: insideOf,
});

export const inDimensionExtractor: Extension = extractConstraint(kinds.boxesInDimension, {
  decompose(args: ArgsOf<typeof kinds.boxesInDimension>): Constraint {
    const { container, first, relation, second, dimension } = args;
    const outside = (box: BoxNode): Constraint =>
      kinds.boxContains.create({ container, box }).not();
    const ways = {
      overlap: [overlaps(first, second, dimension)],
      notOverlap: [precedes(first, second, dimension), precedes(second, first, dimension)],
      precedence: [precedes(first, second, dimension)],
    }[relation];
    return or([outside(first), outside(second), ...ways]);
  },
});
