import { type ArgsOf, kinds } from '@tutti-cp/concert';
import { OPPOSITES } from '@tutti-cp/concert/structure';
import { type Literal, TRUE, opposite } from '../../engine/literal.js';
import type { Extraction } from '../../extraction/extraction.js';
import {
  type FilterLevel,
  eitherWay,
  extractConstraint,
  reachesLevel,
} from '../../extraction/extractor.js';
import type { Sum } from '../../primitives/sum.js';
import type { Extension } from '../../registry/plugin.js';
import { isHuge } from '../../primitives/linear/huge-bound.js';
import { postValueSupports } from './value-supports.js';

type Comparison = ArgsOf<typeof kinds.compare>;

/** `sign * (left - right)`, less what `boundOf` has taken. */
function difference(extraction: Extraction, args: Comparison, sign: number): Sum {
  const sum = extraction.sum(args.left, sign);
  return boundOf(args) === 0 ? extraction.sum(args.right, -sign, sum) : sum;
}

/** A number near 2^53 stays on its side, since with the other constants it could pass that. */
function boundOf({ right }: Comparison): number {
  return typeof right === 'number' && Math.abs(right) > 2 ** 52 ? right : 0;
}

function post(
  extraction: Extraction,
  args: Comparison,
  truth: boolean,
  guard: Literal,
  level: FilterLevel,
): void {
  const { left, right } = args;
  const relation = truth ? args.relation : OPPOSITES[args.relation];
  const bound = boundOf(args);
  if (relation === 'eq') {
    if (guard === TRUE && (extraction.define(left, right) || extraction.define(right, left)))
      return;
    const sum = difference(extraction, args, 1);
    if (
      guard === TRUE &&
      reachesLevel(level, 'extended') &&
      bound === 0 &&
      !isHuge(extraction.store, sum, 0)
    )
      postValueSupports(extraction.store, sum);
    extraction.postEqual(sum, bound, guard);
  } else if (relation === 'ne') {
    extraction.postNotEqual(difference(extraction, args, 1), bound, guard);
  } else {
    const sign = relation === 'le' || relation === 'lt' ? 1 : -1;
    const gap = relation === 'le' || relation === 'ge' ? 0 : 1;
    extraction.postAtMost(difference(extraction, args, sign), sign * bound - gap + 0, guard);
  }
}

export const compareExtractor: Extension = extractConstraint(kinds.compare, {
  ...eitherWay(post),
  literal(extraction: Extraction, args: Comparison): Literal | undefined {
    if (boundOf(args) !== 0) return undefined;
    const sum = difference(extraction, args, 1);
    if (isHuge(extraction.store, sum, 0) || sum.normalize(extraction.store).variables.length > 1)
      return undefined;
    const view = extraction.viewOfSum(sum);
    switch (args.relation) {
      case 'eq':
        return view.equals(0);
      case 'ne':
        return opposite(view.equals(0));
      case 'lt':
        return view.atMost(-1);
      case 'le':
        return view.atMost(0);
      case 'gt':
        return view.atLeast(1);
      case 'ge':
        return view.atLeast(0);
    }
  },
});
