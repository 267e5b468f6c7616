import type { Work } from '@tutti-cp/solver';
import { type Graph, atMost } from '../network/graph.js';
import { Linear, type Node, Op, Row, linearOf } from '../network/node.js';
import { type Literal, clauseOf, eachRow, meaningOf, noneOf } from './reading.js';

/** A comparison that can be missed by no more than this is only true or false. */
const NARROW = 2;

/** Has a clause with comparisons in it be broken by as much as the nearest of them is missed. */
export function* gradeClauses(graph: Graph): Work {
  const unequal: Row[] = [];
  yield* eachRow(graph, (row: Row): void => {
    if (!row.inputs.some(({ op }: Node): boolean => op === Op.AtMost || op === Op.Zero)) return;
    const [first] = row.inputs;
    if (row.inputs.length === 1 && first.op === Op.Zero && row.admits(0) && !row.admits(1)) {
      // As a row of its own, `≠` needs no node.
      row.isDropped = true;
      return void unequal.push(new Row(new Linear().addAll(1, first), 1, -1));
    }
    const misses: Node[] = [];
    const plain: Literal[] = [];
    for (const literal of clauseOf(row) ?? []) {
      const meaning =
        literal.node.op === Op.Bin ? undefined : meaningOf(literal.node, literal.truth);
      const excess = meaning?.excess(meaning.max < Infinity ? 1 : -1);
      if (excess === undefined || excess.extreme(-1) <= NARROW) plain.push(literal);
      else misses.push(literal.node.op === Op.Zero ? graph.abs(excess) : graph.sum(excess));
    }
    if (misses.length === 0) return;
    row.isDropped = true;
    graph.require(atMost(linearOf(graph.times(noneOf(plain, graph), graph.min(misses)))));
  });
  for (const row of unequal) graph.rows.push(row);
}
