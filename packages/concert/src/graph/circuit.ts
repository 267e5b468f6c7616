import type { Constraint, Operand } from '../expression.js';
import { type ValueOf, defineConstraint } from '../kind.js';
import { parameter } from '../parameter.js';

export const GRAPH_PACKAGE = '@tutti-cp/constraints-graph';

/** Whether the successors lead from `start` back to it in exactly `length` steps, and no sooner. */
export function returnsAfter(next: readonly number[], start: number, length: number): boolean {
  let node = start;
  for (let steps = 1; steps <= length; steps++) {
    node = next[node];
    if (node === undefined || node === start) return node === start && steps === length;
  }
  return length === 0;
}

export const circuitKind = defineConstraint({
  name: 'circuit',
  package: GRAPH_PACKAGE,
  parameters: { next: parameter.operands },
  holds: ({ next }, value: ValueOf): boolean => returnsAfter(next.map(value), 0, next.length),
});

export const subCircuitKind = defineConstraint({
  name: 'subCircuit',
  package: GRAPH_PACKAGE,
  parameters: { next: parameter.operands },
  holds({ next }, value: ValueOf): boolean {
    const successors = next.map(value);
    const visited = [...next.keys()].filter((node: number): boolean => successors[node] !== node);
    return returnsAfter(successors, visited[0], visited.length);
  },
});

/** Node `next[i]` comes after node `i` on one circuit through all nodes, which count from 0. */
export function circuit(next: readonly Operand[]): Constraint {
  return circuitKind.create({ next });
}

/** As `circuit`, but a node with `next[i] = i` is left out. All nodes may be. */
export function subCircuit(next: readonly Operand[]): Constraint {
  return subCircuitKind.create({ next });
}
