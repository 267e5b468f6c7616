import type { Work } from '@tutti-cp/solver';
import { type Linear, type Node, Op } from './node.js';

let marks = 0;

/** The first of so many values for `Node.mark` that are greater than all before. */
export function newMark(count: number = 1): number {
  return (marks += count) - count + 1;
}

/** The nodes that one depends on, by position: its inputs, and then its source. */
export function childOf({ inputs, source }: Node, position: number): Node | undefined {
  return position < inputs.length
    ? inputs[position]
    : position === inputs.length
      ? source
      : undefined;
}

/** The nodes under the roots, each once. `visit` may change a node before it is entered. */
export function* nodesBelow(roots: Iterable<Node>, visit?: (node: Node) => void): Work<Node[]> {
  const mark = newMark();
  const found: Node[] = [];
  const reach = (node: Node): void => {
    if (node.mark !== mark) found.push(node);
    node.mark = mark;
  };
  for (const root of roots) reach(root);
  for (let i = 0, work = 0; i < found.length; i++) {
    const node = found[i];
    visit?.(node);
    for (const input of node.inputs) reach(input);
    if (node.source !== undefined) reach(node.source);
    if ((work += 1 + node.inputs.length) < STRETCH) continue;
    yield work >> 2;
    work = 0;
  }
  return found;
}

/** The terms that a walk reads between two pauses. */
const STRETCH = 2000;

export function* inputsOf(forms: Iterable<Linear>): Iterable<Node> {
  for (const { inputs } of forms) yield* inputs;
}

/**
 * A level for each node, by its id, that is above those of all it depends on. The nodes of a cycle
 * share one (Tarjan, SIAM Journal on Computing 1, 1972). What `first` depends on has the levels below
 * `firstCount`, and nothing else but decisions has.
 */
export function* levelsOf(
  nodes: readonly Node[],
  first: readonly Node[],
): Work<{ levels: Int32Array; firstCount: number; cyclic: number[] }> {
  const levels = new Int32Array(nodes.length).fill(-1);
  const [entry, low, next, height] = [0, 0, 0, 0].map(
    (): Int32Array => new Int32Array(nodes.length),
  );
  const path: number[] = [];
  const open: number[] = [];
  const cyclic: number[] = [];
  let [time, floor, top] = [0, 0, 0];

  function step(): void {
    const id = path[path.length - 1];
    if (entry[id] === 0) {
      low[id] = entry[id] = ++time;
      height[id] = nodes[id].op === Op.Input ? 0 : floor;
      open.push(id);
    }
    for (let child = childOf(nodes[id], next[id]); child; child = childOf(nodes[id], ++next[id])) {
      if (entry[child.id] === 0) return void path.push(child.id);
      if (levels[child.id] < 0) low[id] = Math.min(low[id], low[child.id]);
      else height[id] = Math.max(height[id], levels[child.id] + 1);
    }
    path.pop();
    if (low[id] < entry[id]) return;
    const from = open.lastIndexOf(id);
    let level = 0;
    for (let i = from; i < open.length; i++) level = Math.max(level, height[open[i]]);
    if (open.length > from + 1) cyclic.push(level);
    while (open.length > from) levels[open.pop() as number] = level;
    top = Math.max(top, level);
  }

  let steps = 0;
  for (const roots of [first, nodes]) {
    if (roots === nodes) floor = top + 1;
    for (const { id } of roots) {
      if (entry[id] === 0) path.push(id);
      while (path.length > 0) {
        step();
        if (++steps % STRETCH === 0) yield STRETCH >> 2;
      }
    }
  }
  return { levels, firstCount: floor, cyclic };
}
