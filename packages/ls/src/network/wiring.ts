import type { Work } from '@tutti-cp/solver';
import { type Linear, type Node, Op, type Row } from './node.js';
import { inputsOf, levelsOf, nodesBelow } from './ordering.js';

/** For each node, by its id, the targets that it feeds: those from `starts[id]` to `starts[id + 1]`. */
export interface Edges {
  readonly starts: Int32Array;
  readonly targets: Int32Array;
  readonly weights: Float64Array;
}

/** The part of a graph that matters, numbered and turned round. */
export interface Wiring {
  readonly nodes: readonly Node[];
  readonly rows: readonly Row[];
  readonly toNodes: Edges;
  readonly toRows: Edges;
  readonly levels: Int32Array;
  readonly cyclicLevels: readonly number[];
  /** The levels below this are all that the cost depends on. */
  readonly costLevels: number;
}

const STRETCH = 1024;

/** `costs` come first in each propagation, and `kept` are the other nodes whose values are wanted. */
export function* wire(
  given: readonly Row[],
  costs: readonly Node[],
  kept: readonly Node[],
): Work<Wiring> {
  const rows = given.filter(({ isDropped }: Row): boolean => !isDropped);
  const roots = (): Node[] => [...costs, ...kept, ...inputsOf(rows)];

  // A sum with one term or one reader costs more as a node than as a part of its readers.
  const all = yield* nodesBelow(roots());
  for (const node of all) node.id = 0;
  for (const forms of [all, rows])
    for (const { inputs } of forms) for (const input of inputs) input.id++;
  for (const node of [...costs, ...kept]) node.id++;
  const isSlight = (sum: Node): boolean => sum.inputs.length <= 1 || sum.id <= 1;
  for (const [i, row] of rows.entries()) {
    row.flatten(isSlight);
    if ((i + 1) % STRETCH === 0) yield STRETCH;
  }
  const nodes = yield* nodesBelow(roots(), (node: Node): void => {
    if (node.op >= Op.Sum && node.op <= Op.Element) node.flatten(isSlight);
  });
  for (const node of all) node.id = -1;
  for (const [id, node] of nodes.entries()) node.id = id;

  const { levels, firstCount, cyclic } = yield* levelsOf(nodes, costs);
  const isFed = (id: number): boolean => nodes[id].op !== Op.List;
  return {
    nodes,
    rows,
    toNodes: yield* edgesInto(nodes, nodes.length, isFed),
    toRows: yield* edgesInto(rows, nodes.length, (): boolean => true),
    levels,
    cyclicLevels: cyclic,
    costLevels: firstCount,
  };
}

function* edgesInto(
  readers: readonly Linear[],
  count: number,
  isFed: (reader: number) => boolean,
): Work<Edges> {
  const starts = new Int32Array(count + 1);
  for (let reader = 0; reader < readers.length; reader++)
    if (isFed(reader)) for (const { id } of readers[reader].inputs) starts[id]++;
  for (let id = 0; id < count; id++) starts[id + 1] += starts[id];
  const targets = new Int32Array(starts[count]);
  const weights = new Float64Array(starts[count]);
  for (let reader = readers.length - 1; reader >= 0; reader--) {
    const form = readers[reader];
    for (let i = 0; i < form.inputs.length && isFed(reader); i++) {
      const at = --starts[form.inputs[i].id];
      targets[at] = reader;
      weights[at] = form.weights[i];
    }
    if ((reader + 1) % STRETCH === 0) yield STRETCH >> 1;
  }
  return { starts, targets, weights };
}
