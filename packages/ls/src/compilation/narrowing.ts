import { Domain, type Range } from '@tutti-cp/concert';
import { commonRanges } from '@tutti-cp/concert/structure';
import type { Work } from '@tutti-cp/solver';
import type { Graph } from '../network/graph.js';
import { type Node, Row, linearOf } from '../network/node.js';
import { eachRow, meaningOf, subjectOf } from './reading.js';

/** Turns rows on one variable into its domain, and takes apart those that leave their terms no choice. */
export function narrow(graph: Graph): Work {
  return eachRow(graph, (row: Row): void => {
    row.isDropped =
      !row.trim() || (row.inputs.length === 1 ? absorb(row, graph) : split(row, graph));
  });
}

function absorb(
  { inputs: [node], weights: [weight], constant, min, max }: Row,
  graph: Graph,
): boolean {
  const ends = [(min - constant) / weight, (max - constant) / weight];
  const least = Math.max(node.min, Math.ceil(Math.min(...ends)));
  const most = Math.min(node.max, Math.floor(Math.max(...ends)));
  if (node.isFree) return restrict(node, [[least, most]]);
  if (least !== most) return false;
  const meaning = meaningOf(node, least === 1);
  if (meaning !== undefined) return Boolean(graph.require(meaning));
  const subject = subjectOf(node);
  const others: Range[] = [
    [-Infinity, node.constant - 1],
    [node.constant + 1, Infinity],
  ];
  return subject?.isFree === true && restrict(subject, others);
}

/** Returns false, and changes nothing, if no value would be left. */
export function restrict(variable: Node, allowed: readonly Range[]): boolean {
  const own = variable.domain?.ranges ?? [[variable.min, variable.max]];
  const domain = Domain.union(commonRanges(own, allowed));
  if (domain.size > 0) variable.narrow(domain);
  return domain.size > 0;
}

function split(row: Row, graph: Graph): boolean {
  const side = row.extreme(1) === row.max ? 1 : row.extreme(-1) === row.min ? -1 : 0;
  if (side === 0) return false;
  for (const [i, node] of row.inputs.entries()) {
    const [min, max] = side * row.weights[i] > 0 ? [-Infinity, node.min] : [node.max, Infinity];
    graph.require(new Row(linearOf(node), min, max));
  }
  return true;
}
