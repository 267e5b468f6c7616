import type { Constraint, IntVar, Model } from '@tutti-cp/concert';
import { type Extraction, type Literal, TRUE } from '@tutti-cp/solver';

/** Each takes a literal and a difference for the rest of the solve. */
const MAX_ORDERS = 2 ** 18;

/** Statements `first + gap <= second`, numbered on from the model's variables, so that they can be pinned as those are. */
export class Orders {
  private readonly firstIndex: number;
  private readonly indices: Map<number, Map<number, number>> = new Map();
  private readonly all: (readonly [first: IntVar, gap: number, second: IntVar])[] = [];

  constructor({ variables }: Model) {
    this.firstIndex = variables.length;
  }

  /** Nothing, once there are too many. */
  indexOf(first: IntVar, gap: number, second: IntVar): number | undefined {
    const pair = first.index * this.firstIndex + second.index;
    const known = this.indices.get(pair)?.get(gap);
    if (known !== undefined || this.all.length === MAX_ORDERS) return known;
    const index = this.firstIndex + this.all.push([first, gap, second]) - 1;
    this.indices.set(pair, (this.indices.get(pair) ?? new Map<number, number>()).set(gap, index));
    return index;
  }

  statement(index: number): Constraint {
    const [first, gap, second] = this.all[index - this.firstIndex];
    return first.plus(gap).le(second);
  }

  /** A new literal that implies the statement. */
  literalFor(index: number, extraction: Extraction): Literal {
    const [first, gap, second] = this.all[index - this.firstIndex];
    const [before, after] = [extraction.view(first), extraction.view(second)];
    if (before.scale !== 1 || after.scale !== 1) return TRUE;
    const literal = extraction.store.newLiteral();
    extraction.store.addDifference(
      before.variable,
      before.offset + gap - after.offset,
      after.variable,
      literal,
    );
    return literal;
  }
}
