import type { Work } from '@tutti-cp/solver';
import type { Graph } from '../network/graph.js';
import { Linear, type Node, type Row } from '../network/node.js';
import { type Literal, append, conditionalsOf, eachRow, noneOf } from './reading.js';

/** `to >= from + lag`, unless one of the literals holds. */
export interface Arc {
  readonly from: Node | undefined;
  readonly to: Node;
  readonly lag: Linear;
  readonly unless: readonly Literal[];
  readonly row: Row;
  guard(): Node;
}

/** The rows that push one of the times. Variables that do nothing else there are added to the times. */
export function* precedencesIn(graph: Graph, times: Set<Node>): Work<Arc[]> {
  const into = new Map<Node, { excess: Linear; unless: readonly Literal[]; row: Row }[]>();
  yield* eachRow(graph, (row: Row): void => {
    const conditionals = conditionalsOf(row);
    if (conditionals.length !== 1) return;
    const [{ row: inner, unless }] = conditionals;
    if (inner.min > -Infinity && inner.max < Infinity) return;
    const excess = inner.excess(inner.max < Infinity ? 1 : -1);
    const pushed = excess.inputs.filter(
      (each: Node, i: number): boolean =>
        each.isFree && !each.isBoolean && excess.weights[i] === -1,
    );
    if (pushed.length === 1) append(into, pushed[0], { excess, unless, row });
  });
  for (const to of times) {
    for (const { excess } of into.get(to) ?? []) {
      const from = excess.inputs[1 - excess.inputs.indexOf(to)];
      if (excess.inputs.length === 2 && from.isFree && !from.isBoolean) times.add(from);
    }
  }
  return [...times].flatMap((to: Node): Arc[] =>
    (into.get(to) ?? []).map(
      ({ excess, unless, row }: { excess: Linear; unless: readonly Literal[]; row: Row }): Arc => {
        const from = excess.inputs.find(
          (each: Node, i: number): boolean => times.has(each) && excess.weights[i] === 1,
        );
        const lag = new Linear().addAll(1, new Linear().addAll(1, excess, to), from);
        return { from, to, lag, unless, row, guard: (): Node => noneOf(unless, graph) };
      },
    ),
  );
}

/** An order of the times, and the arcs that go forward in it. One that allows its end to come first is left out. */
export function withoutCycles(
  times: readonly Node[],
  all: readonly Arc[],
): { order: Node[]; arcs: Arc[] } {
  const forward = all.filter(
    ({ from, lag }: Arc): boolean => from === undefined || lag.extreme(1) >= 0,
  );
  const outgoing = new Map<Node | undefined, Arc[]>();
  const waiting = new Map<Node, number>();
  for (const arc of forward) {
    append(outgoing, arc.from, arc);
    if (arc.from !== undefined) waiting.set(arc.to, (waiting.get(arc.to) ?? 0) + 1);
  }
  const order = new Set(times.filter((time: Node): boolean => !waiting.has(time)));
  const arcs = outgoing.get(undefined) ?? [];
  const positions = new Map<Node, number>();
  let stuck = 0;
  const skipCycle = (): void => {
    while (positions.size === order.size && stuck < times.length) order.add(times[stuck++]);
  };
  skipCycle();
  for (const time of order) {
    positions.set(time, positions.size);
    for (const arc of outgoing.get(time) ?? []) {
      if (order.has(arc.to)) continue;
      arcs.push(arc);
      waiting.set(arc.to, (waiting.get(arc.to) as number) - 1);
      if (waiting.get(arc.to) === 0) order.add(arc.to);
    }
    skipCycle();
  }
  return { order: [...order], arcs };
}
