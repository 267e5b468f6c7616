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
class Insides {
  private readonly extraction: Extraction;
  private readonly byContainer: Map<BoxNode, Map<BoxNode, Literal>> = new Map();

  private constructor(extraction: Extraction) {
    this.extraction = extraction;
  }

  static create(extraction: Extraction): Insides {
    return new Insides(extraction);
  }

  known({ container, box }: Containment): Literal | undefined {
    return this.byContainer.get(container)?.get(box);
  }

  literal(args: Containment): Literal {
    return this.known(args) ?? this.remember(args, this.extraction.literal(comparisonsOf(args)));
  }

  require(args: Containment): void {
    const known = this.known(args);
    if (known !== undefined) return this.extraction.store.addClause([known]);
    this.extraction.enforce(comparisonsOf(args));
    this.remember(args, TRUE);
  }

  private remember({ container, box }: Containment, literal: Literal): Literal {
    const byBox = this.byContainer.get(container) ?? new Map<BoxNode, Literal>();
    this.byContainer.set(container, byBox.set(box, literal));
    this.extraction.store.onBacktrack((): void => void byBox.delete(box));
    return literal;
  }
}

export const containsExtractor: Extension = extractConstraint(kinds.boxContains, {
  post: (extraction: Extraction, args: Containment): void =>
    extraction.state(Insides.create).require(args),

  postIf: (extraction: Extraction, args: Containment, guard: Literal): void =>
    extraction.store.addClause([opposite(guard), extraction.state(Insides.create).literal(args)]),

  postNotIf(extraction: Extraction, args: Containment, guard: Literal): void {
    const inside = extraction.state(Insides.create).literal(args);
    extraction.store.addClause([opposite(guard), opposite(inside)]);
  },

  // Made at once if need be: a choice among containers should be a clause over these very literals.
  literal: (extraction: Extraction, args: Containment): Literal =>
    extraction.state(Insides.create).literal(args),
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
