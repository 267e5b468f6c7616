import { Domain } from '@tutti-cp/concert';
import type { Work } from '@tutti-cp/solver';
import type { Graph } from '../network/graph.js';
import { type Linear, type Node, Op, type Row } from '../network/node.js';
import { childOf, newMark } from '../network/ordering.js';
import { tourIndexOf } from './reading.js';

/** A way to compute a variable. */
export interface Proposal {
  readonly form: Linear;
  /** Whether the variable is the form kept within its bounds, and not the form itself. */
  readonly isClamped?: boolean;
  /** The rows that then hold by themselves, and those that are needed in their place. */
  readonly replaces: readonly Row[];
  readonly needs?: readonly Row[];
}

/** Makes dependents of the variables, but for a few on each cycle that would arise. */
export function* adopt(proposals: Map<Node, Proposal>, graph: Graph): Work {
  yield* breakCycles(proposals);
  for (const [variable, { form, isClamped, replaces, needs = [] }] of proposals) {
    for (const row of replaces) row.isDropped = true;
    for (const row of needs) graph.require(row);
    if (isClamped !== true) keepInDomain(variable, form, graph);
    variable.become(isClamped === true ? Op.Clamp : Op.Sum, form);
    yield 2 + (form.inputs.length >> 2);
  }
}

function keepInDomain({ min, max, domain }: Node, form: Linear, graph: Graph): void {
  const { table } = form.inputs.length === 1 ? form.inputs[0] : { table: undefined };
  const fits = (entry: number): boolean =>
    domain?.has(form.weights[0] * entry + form.constant) === true;
  if (domain !== undefined && table !== undefined && Array.from(table).every(fits)) return;
  for (const row of graph.membership(form, domain ?? Domain.range(min, max)))
    graph.require(row).isDomain = true;
}

/** A cycle through the items of an element that follows a tour is none: the tour's paths have ends. */
function* breakCycles(proposals: Map<Node, Proposal>): Work {
  const [open, done] = [newMark(), newMark()];
  const path: Node[] = [];
  const enter = (node: Node): void => {
    node.mark = open;
    path.push(node);
    positions.push(0);
  };
  const positions: number[] = [];
  const nextOf = (node: Node, position: number): Node | undefined => {
    const proposal = node.op === Op.Input ? proposals.get(node) : undefined;
    if (proposal !== undefined) return proposal.form.inputs[position];
    const isItems = node.op === Op.Element && position === node.inputs.length;
    return isItems && tourIndexOf(node) !== undefined ? undefined : childOf(node, position);
  };
  let steps = 0;
  for (const root of [...proposals.keys()]) {
    if (root.mark !== done) enter(root);
    while (path.length > 0) {
      const child = nextOf(path[path.length - 1], positions[path.length - 1]++);
      if (child === undefined) {
        (path.pop() as Node).mark = done;
        positions.pop();
      } else if (child.mark === open) {
        for (; !proposals.delete(path[path.length - 1]); positions.pop())
          (path.pop() as Node).mark = 0;
      } else if (child.mark !== done) {
        enter(child);
      }
      if (++steps % 2000 === 0) yield 500;
    }
  }
}
