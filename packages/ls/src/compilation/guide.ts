import { type Graph, atMost } from '../network/graph.js';
import { Linear, type Node, Op, type Row, linearOf } from '../network/node.js';
import { expanded } from './reading.js';

/** What the mean of a maximum's terms counts for, beside the maximum. */
const MEAN = 0.25;
/** The most that one objective outweighs the next by, so that doubles still see the later ones. */
const MAX_LEAD = 2 ** 20;

/**
 * The one number that moves are judged by. A maximum of many terms hides all gains but those of its
 * greatest, so the mean of its terms counts too.
 */
export function guideFor(costs: readonly Node[], graph: Graph): Node {
  const guide = new Linear();
  let factor = 1;
  for (const cost of costs.toReversed()) {
    const { inputs, weights } = expanded(cost);
    guide.add(factor, cost);
    for (const [i, term] of inputs.entries()) {
      const parts = weights[i] > 0 && term.op !== Op.Input ? [...partsOf(term).keys()] : [];
      // Fractions that are multiples of a power of two add up without error.
      const share = 2 ** -Math.round(Math.log2(parts.length / MEAN));
      if (parts.length > 2) for (const part of parts) guide.add(factor * weights[i] * share, part);
    }
    factor *= Math.min(MAX_LEAD, 2 * (cost.max - cost.min) + 1);
  }
  if (guide.inputs.length === 1 && guide.weights[0] === 1) return guide.inputs[0];
  const node = graph.input(-Infinity, Infinity);
  node.become(Op.Sum, guide);
  return node;
}

/** Rows with no limit yet, which all have to be below a value for the cost to be: one, or one for each term of a maximum. */
export function targetsFor(cost: Node): Row[] {
  const { inputs, weights, constant } = expanded(cost);
  if (inputs.length !== 1 || weights[0] < 0) return [atMost(linearOf(cost), Infinity)];
  return [...partsOf(inputs[0])].map(([part, offset]: [Node, number]): Row =>
    atMost(linearOf(part, weights[0]).plus(weights[0] * offset + constant), Infinity),
  );
}

/** The terms of a maximum, however it is nested, each with what is added to it on the way. */
function partsOf(term: Node): Map<Node, number> {
  const parts = new Map<Node, number>();
  const reached = new Map([[term, 0]]);
  for (const [node, offset] of reached) {
    const { op, inputs, weights, constant } = node;
    const isPassing = (op === Op.Sum || op === Op.Clamp) && inputs.length === 1 && weights[0] === 1;
    if (op !== Op.Max && !isPassing) parts.set(node, offset);
    else for (const input of inputs) if (!reached.has(input)) reached.set(input, offset + constant);
  }
  return parts;
}
