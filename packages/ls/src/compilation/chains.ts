import type { Work } from '@tutti-cp/solver';
import type { Linear, Node } from '../network/node.js';
import { Wish, type Wishes } from './polarity.js';
import { append } from './reading.js';

/** A longer row is no link of a chain. */
export const MAX_LINK: number = 8;

/** What pushes a quantity that is wanted small is wanted small too, and the other way round. */
export function* passAlongChains(excesses: readonly Linear[], wishes: Wishes): Work {
  const rowsOf = new Map<Node, Linear[]>();
  for (const excess of excesses)
    for (const each of excess.inputs) if (isQuantity(each)) append(rowsOf, each, excess);
  yield* passOn([...rowsOf.keys()], rowsOf, wishes);
  // Times that nothing cares about but their order and their windows are taken as early as they can be.
  const isLink = ({ inputs }: Linear): boolean =>
    inputs.length <= MAX_LINK && inputs.filter(isQuantity).length === 2;
  for (const [variable, rows] of rowsOf)
    if (wishes.of(variable) === 0 && rows.some(isLink)) wishes.add(variable, Wish.Less);
}

function isQuantity(node: Node): boolean {
  return node.isFree && !node.isBoolean;
}

function* passOn(pending: Node[], rowsOf: ReadonlyMap<Node, Linear[]>, wishes: Wishes): Work {
  for (let variable = pending.pop(); variable !== undefined; variable = pending.pop()) {
    const wish = wishes.of(variable);
    const sign = wish === Wish.Less ? 1 : wish === Wish.More ? -1 : 0;
    for (const { inputs, weights } of sign === 0 ? [] : (rowsOf.get(variable) ?? [])) {
      if (inputs.length > MAX_LINK || sign * weights[inputs.indexOf(variable)] > 0) continue;
      for (const [i, other] of inputs.entries()) {
        if (!isQuantity(other) || sign * weights[i] < 0 || wishes.of(other) !== 0) continue;
        wishes.add(other, wish);
        pending.push(other);
      }
      yield 1;
    }
  }
}
