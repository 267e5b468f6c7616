/** Boxes in the model's terms. */
import {
  type ArgsOf,
  type Constraint,
  type IntExpr,
  type Operand,
  and,
  type kinds,
  sum,
} from '@tutti-cp/concert';
import { remembering } from '@tutti-cp/concert/structure';

/** A `Box`, or what a saved model has in its place. */
export type BoxNode = ArgsOf<typeof kinds.boxContains>['box'];

/** A box that takes part in a non-overlap constraint: always, or when `presence` holds. */
export interface Member {
  readonly box: BoxNode;
  readonly presence: Constraint | undefined;
}

/** One node for each end, so that all who ask for it share one variable. */
export const endsOf: (box: BoxNode) => readonly IntExpr[] = remembering(
  ({ args }: BoxNode): IntExpr[] =>
    args.origins.map((origin: Operand, axis: number): IntExpr => sum([origin, args.sizes[axis]])),
);

export function precedes(first: BoxNode, second: BoxNode, axis: number): Constraint {
  return endsOf(first)[axis].le(second.args.origins[axis]);
}

export function overlaps(first: BoxNode, second: BoxNode, axis: number): Constraint {
  return and([precedes(first, second, axis).not(), precedes(second, first, axis).not()]);
}
