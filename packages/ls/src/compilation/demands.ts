import type { Work } from '@tutti-cp/solver';
import { type Graph, atMost } from '../network/graph.js';
import { Linear, type Node, Op, type Row, linearOf } from '../network/node.js';
import { append, eachRow, subjectOf } from './reading.js';

const MANY = 16;

/** Many options that each imply one flag become one row, which is broken by as much as they were together. */
export function* gatherDemands(graph: Graph): Work {
  const demands = new Map<Node, Row[]>();
  const flagAt = ({ weights, max }: Row): number => Number(weights[0] > 0 === max < Infinity);
  yield* eachRow(graph, (row: Row): void => {
    const { inputs, weights, constant, min, max } = row;
    if (inputs.length !== 2 || weights[0] * weights[1] !== -1) return;
    const isImplication =
      min === -Infinity ? max === constant : max === Infinity && min === constant;
    const flag = inputs[flagAt(row)];
    if (isImplication && flag.isFree && flag.isBoolean && subjectOf(inputs[1 - flagAt(row)]))
      append(demands, flag, row);
  });
  for (const [flag, rows] of demands) {
    if (rows.length < MANY) continue;
    const total = linearOf(flag, -rows.length);
    for (const row of rows) {
      total.add(1, row.inputs[1 - flagAt(row)]);
      row.isDropped = true;
    }
    graph.require(atMost(total));
    yield rows.length >> 2;
  }
}

/** `element(flags, index) = 1` for many indices becomes a row for each flag, which may then be pushed. */
export function* countDemands(graph: Graph): Work {
  const demands = new Map<Node, Row[]>();
  yield* eachRow(graph, (row: Row): void => {
    const [{ op, source, isBoolean }] = row.inputs.length === 1 ? row.inputs : [graph.constant(0)];
    if (op === Op.Element && isBoolean && row.admits(1) && !row.admits(0))
      append(demands, source as Node, row);
  });
  for (const [list, rows] of demands) {
    if (rows.length < 2) continue;
    const indices = rows.map(({ inputs }: Row): Node =>
      graph.sum(new Linear().addAll(1, inputs[0])),
    );
    const histogram = graph.histogram(indices);
    for (const [value, flag] of list.inputs.entries())
      graph.require(atMost(linearOf(graph.bin(histogram, value)).add(-rows.length, flag)));
    for (const row of rows) row.isDropped = true;
    yield rows.length + list.inputs.length;
  }
}
