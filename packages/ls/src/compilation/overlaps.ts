/** The rows of the kinds that keep tasks or boxes apart, and of tours, where no structure sees to them. */
import { type ArgsOf, type Operand, type Task, kinds } from '@tutti-cp/concert';
import { type Graph, atMost, difference } from '../network/graph.js';
import { Linear, type Memory, type Node, Row, linearOf } from '../network/node.js';
import type { Translator } from './translator.js';

/** Beyond this many things, a row for each pair takes too much memory. */
const MAX_PAIRED = 200;

type Box = ArgsOf<typeof kinds.boxContains>['box'];

/** A thing with an extent in some dimensions, which counts where `excuses` are all positive. */
interface Body {
  readonly starts: readonly Node[];
  readonly ends: readonly Node[];
  readonly excuses: readonly Node[];
}

function bodyOf(
  origins: readonly Operand[],
  sizes: readonly Operand[],
  isStrict: boolean,
  { graph, node }: Translator,
): Body {
  const starts = origins.map(node);
  const ends = starts.map((start: Node, d: number): Node =>
    graph.sum(linearOf(start).add(1, node(sizes[d]))),
  );
  return { starts, ends, excuses: isStrict ? [] : sizes.map(node) };
}

/** Holds if one of the amounts is 0 or less, and is otherwise broken by the least. */
function anyOf(amounts: readonly Node[], graph: Graph): Row {
  return atMost(linearOf(graph.min(amounts)));
}

/** Two bodies overlap by the shortest way that parts them. */
function pairRows(
  bodies: readonly Body[],
  graph: Graph,
  gap: (first: number, second: number) => number = (): number => 0,
): Row[] | undefined {
  if (bodies.length > MAX_PAIRED) return undefined;
  const reach = (a: number, b: number): Node[] =>
    bodies[a].ends.map((end: Node, d: number): Node =>
      graph.sum(difference(end, bodies[b].starts[d]).plus(gap(a, b))),
    );
  return bodies.flatMap(({ excuses }: Body, a: number): Row[] =>
    bodies
      .slice(0, a)
      .map((other: Body, b: number): Row =>
        anyOf([...reach(a, b), ...reach(b, a), ...excuses, ...other.excuses], graph),
      ),
  );
}

function notNegative(amount: Operand, { presence }: Task, { graph, node }: Translator): Row {
  return anyOf([graph.sum(linearOf(node(amount), -1)), node(presence ?? 1)], graph);
}

export function noOverlapRows(
  { tasks, strict, setups }: ArgsOf<typeof kinds.noOverlap>,
  translator: Translator,
): Row[] | undefined {
  const bodies = tasks.map(({ start, duration, presence }: Task): Body => {
    const body = bodyOf([start], [duration], strict, translator);
    return presence ? { ...body, excuses: [...body.excuses, translator.node(presence)] } : body;
  });
  const rows = pairRows(
    bodies,
    translator.graph,
    (a: number, b: number): number => setups?.[a][b] ?? 0,
  );
  return rows?.concat(tasks.map((task: Task): Row => notNegative(task.duration, task, translator)));
}

/** The overload at the start of each task. */
export function cumulativeRows(
  { tasks, demands, capacity }: ArgsOf<typeof kinds.cumulative>,
  translator: Translator,
): Row[] | undefined {
  const { graph, node } = translator;
  if (tasks.length > MAX_PAIRED) return undefined;
  const bodies = tasks.map(({ start, duration }: Task): Body =>
    bodyOf([start], [duration], true, translator),
  );
  const uses = tasks.map(({ presence }: Task, i: number): Node =>
    graph.times(node(demands[i]), node(presence ?? 1)),
  );
  const rows = bodies.map(({ starts: [time] }: Body): Row => {
    const load = linearOf(node(capacity), -1);
    for (const [i, { starts, ends }] of bodies.entries()) {
      const misses = graph.max([
        graph.sum(difference(starts[0], time)),
        graph.sum(difference(time, ends[0]).plus(1)),
      ]);
      load.add(1, graph.times(uses[i], graph.atMostZero(linearOf(misses))));
    }
    return atMost(load);
  });
  const signs = tasks.flatMap((task: Task, i: number): Row[] => [
    notNegative(task.duration, task, translator),
    notNegative(demands[i], task, translator),
  ]);
  return [...rows, ...signs, new Row(linearOf(node(capacity)), 0, Infinity)];
}

export function boxRows({ sizes }: Box['args'], { node }: Translator): Row[] {
  return sizes.map((size: Operand): Row => new Row(linearOf(node(size)), 0, Infinity));
}

function isProper(box: Box, { node }: Translator): Row {
  return new Row(linearOf(node(box)), 1, Infinity);
}

export function containsRows(
  { container, box }: ArgsOf<typeof kinds.boxContains>,
  translator: Translator,
): Row[] {
  const [outer, inner] = [container, box].map(({ args }: Box): Body =>
    bodyOf(args.origins, args.sizes, true, translator),
  );
  return [
    isProper(container, translator),
    isProper(box, translator),
    ...outer.starts.map((start: Node, d: number): Row =>
      atMost(difference(start, inner.starts[d])),
    ),
    ...outer.ends.map((end: Node, d: number): Row => atMost(difference(inner.ends[d], end))),
  ];
}

export function disjointRows(
  { boxes, strict }: ArgsOf<typeof kinds.disjointBoxes>,
  translator: Translator,
): Row[] | undefined {
  const bodies = boxes.map(({ args }: Box): Body =>
    bodyOf(args.origins, args.sizes, strict, translator),
  );
  return pairRows(bodies, translator.graph)?.concat(
    boxes.map((box: Box): Row => isProper(box, translator)),
  );
}

/** Only the boxes that lie inside the container count. */
export function notOverlapRows(
  { container }: ArgsOf<typeof kinds.boxNotOverlap>,
  translator: Translator,
): Row[] | undefined {
  const { graph, model, node } = translator;
  const bodies = new Map<Box, Body>();
  for (const containment of model.occurrences(kinds.boxContains)) {
    const { box } = containment.args;
    if (containment.args.container !== container) continue;
    const excuses = model.constraints.has(containment) ? [] : [node(containment)];
    bodies.set(box, { ...bodyOf(box.args.origins, box.args.sizes, true, translator), excuses });
  }
  return pairRows([...bodies.values()], graph);
}

/** The nodes that the way from node 0 does not reach, and one more unless it comes back. */
export function circuitRows(
  { next }: ArgsOf<typeof kinds.circuit>,
  { graph, node }: Translator,
): Row[] {
  const successors = next.map(node);
  const seen = new Uint8Array(next.length);
  const missed = (memory: Memory): number => {
    let [at, count] = [0, 0];
    for (seen.fill(0); seen[at] === 0; at = memory.valueOf(successors[at])) count += seen[at] = 1;
    return next.length - count + Number(at !== 0);
  };
  return [atMost(new Linear().add(1, graph.custom(successors, 0, next.length + 1, missed)))];
}
