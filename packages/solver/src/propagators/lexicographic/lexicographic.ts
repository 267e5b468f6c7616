import { type ArgsOf, type Constraint, type Operand, kinds } from '@tutti-cp/concert';
import type { Work } from '../../engine/clock.js';
import { type Literal, opposite } from '../../engine/literal.js';
import type { Extraction } from '../../extraction/extraction.js';
import { eitherWay, extractConstraint } from '../../extraction/extractor.js';
import { CONSTRAINT_WORK } from '../../extraction/long-work.js';
import type { Extension } from '../../registry/plugin.js';

type Order = ArgsOf<typeof kinds.lexicographic>;

/**
 * Enforces `guard → order is truth` with a literal for each position that says "the order is
 * still to be settled from here on". On distinct variables this prunes as much as the global rule
 * (Frisch et al., Artificial Intelligence 170, 2006).
 */
function* postOrder(extraction: Extraction, order: Order, truth: boolean, guard: Literal): Work {
  const { store } = extraction;
  const [left, right] = truth ? [order.left, order.right] : [order.right, order.left];
  const strict = order.strict === truth;
  const length = Math.min(left.length, right.length);
  const mayTie = strict ? left.length < right.length : left.length <= right.length;
  const compare = (at: number, relation: 'le' | 'lt'): Constraint =>
    kinds.compare.create({ left: left[at], relation, right: right[at] });
  const isBoolean = (term: Operand): boolean => {
    const view = extraction.view(term);
    return view.min() >= 0 && view.max() <= 1;
  };

  let unsettled = guard;
  for (let at = 0; at < length; at++) {
    if (at === length - 1) return extraction.enforce(compare(at, mayTie ? 'le' : 'lt'), unsettled);
    extraction.enforce(compare(at, 'le'), unsettled);
    const next = store.newLiteral();
    store.addClause([opposite(next), unsettled]);
    if (isBoolean(left[at]) && isBoolean(right[at])) {
      const leftIsOne = extraction.view(left[at]).atLeast(1);
      const rightIsOne = extraction.view(right[at]).atLeast(1);
      store.addClause([opposite(unsettled), opposite(leftIsOne), next]);
      store.addClause([opposite(unsettled), rightIsOne, next]);
      store.addClause([opposite(next), leftIsOne, opposite(rightIsOne)]);
    } else {
      const isLess = extraction.literal(compare(at, 'lt'));
      store.addClause([opposite(unsettled), isLess, next]);
      store.addClause([opposite(next), opposite(isLess)]);
    }
    unsettled = next;
    yield 3 * CONSTRAINT_WORK;
  }
  if (!mayTie) store.addClause([opposite(guard)]);
}

export const lexicographicExtractor: Extension = extractConstraint(
  kinds.lexicographic,
  eitherWay(postOrder),
);
