/**
 * The rows of the kinds that keep tasks or boxes apart, and of tours, where no structure sees to them.
 * There are many, so they are made one by one as they are asked for.
 */
import { type ArgsOf, type Operand, type Task, kinds } from '@tutti-cp/concert';
import { type Graph, atMost, difference } from '../network/graph.js';
import { type Memory, type Node, Row, linearOf } from '../network/node.js';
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
  { origins, sizes }: Box['args'],
  isStrict: boolean,
  { graph, node }: Translator,
): Body {
  const starts = origins.map(node);
  const ends = starts.map((start: Node, d: number): Node =>
    graph.sum(linearOf(start).add(1, node(sizes[d]))),
  );
  return { starts, ends, excuses: isStrict ? [] : sizes.map(node) };
}

function bodyOfTask(
  { start, duration, presence }: Task,
  isStrict: boolean,
  translator: Translator,
): Body {
  const body = bodyOf({ origins: [start], sizes: [duration] }, isStrict, translator);
  return presence ? { ...body, excuses: [...body.excuses, translator.node(presence)] } : body;
}

/** Holds if one of the amounts is 0 or less, and is otherwise broken by the least. */
function anyOf(amounts: readonly Node[], graph: Graph): Row {
  return atMost(linearOf(graph.min(amounts)));
}

function atLeast(least: number, operand: Operand, { node }: Translator): Row {
  return new Row(linearOf(node(operand)), least, Infinity);
}

function notNegative(amount: Operand, { presence }: Task, { graph, node }: Translator): Row {
  return anyOf([graph.sum(linearOf(node(amount), -1)), node(presence ?? 1)], graph);
}

/** The `others`, and for any two bodies their overlap, by the shortest way that parts them. */
function* pairRows(
  bodies: readonly Body[],
  others: readonly Row[],
  graph: Graph,
  gaps?: readonly (readonly number[])[],
): Iterable<Row> {
  const reach = (a: number, b: number): Node[] =>
    bodies[a].ends.map((end: Node, d: number): Node =>
      graph.sum(difference(end, bodies[b].starts[d]).plus(gaps?.[a][b] ?? 0)),
    );
  yield* others;
  for (const [a, { excuses }] of bodies.entries())
    for (let b = 0; b < a; b++)
      yield anyOf([...reach(a, b), ...reach(b, a), ...excuses, ...bodies[b].excuses], graph);
}

export function noOverlapRows(
  { tasks, strict, setups }: ArgsOf<typeof kinds.noOverlap>,
  translator: Translator,
): Iterable<Row> | undefined {
  if (tasks.length > MAX_PAIRED) return undefined;
  const bodies = tasks.map((task: Task): Body => bodyOfTask(task, strict, translator));
  const signs = tasks.map((task: Task): Row => notNegative(task.duration, task, translator));
  return pairRows(bodies, signs, translator.graph, setups);
}

export function cumulativeRows(
  args: ArgsOf<typeof kinds.cumulative>,
  translator: Translator,
): Iterable<Row> | undefined {
  return args.tasks.length > MAX_PAIRED ? undefined : overloadRows(args, translator);
}

/** The overload at the start of each task. */
function* overloadRows(
  { tasks, demands, capacity }: ArgsOf<typeof kinds.cumulative>,
  translator: Translator,
): Iterable<Row> {
  const { graph, node } = translator;
  const bodies = tasks.map((task: Task): Body => bodyOfTask(task, true, translator));
  const uses = tasks.map(({ presence }: Task, i: number): Node =>
    graph.times(node(demands[i]), node(presence ?? 1)),
  );
  yield atLeast(0, capacity, translator);
  for (const [own, task] of tasks.entries()) {
    const [time] = bodies[own].starts;
    const load = linearOf(node(capacity), -1);
    for (const [i, { starts, ends }] of bodies.entries()) {
      const [early, late] = [difference(starts[0], time), difference(time, ends[0]).plus(1)];
      const misses = graph.max([graph.sum(early), graph.sum(late)]);
      load.add(1, graph.times(uses[i], graph.atMostZero(linearOf(misses))));
    }
    yield* [
      atMost(load),
      notNegative(task.duration, task, translator),
      notNegative(demands[own], task, translator),
    ];
  }
}

export function boxRows({ sizes }: Box['args'], translator: Translator): Row[] {
  return sizes.map((size: Operand): Row => atLeast(0, size, translator));
}

export function containsRows(
  { container, box }: ArgsOf<typeof kinds.boxContains>,
  translator: Translator,
): Row[] {
  const [outer, inner] = [container, box].map(({ args }: Box): Body =>
    bodyOf(args, true, translator),
  );
  return [
    atLeast(1, container, translator),
    atLeast(1, box, translator),
    ...outer.starts.map((start: Node, d: number): Row =>
      atMost(difference(start, inner.starts[d])),
    ),
    ...outer.ends.map((end: Node, d: number): Row => atMost(difference(inner.ends[d], end))),
  ];
}

export function disjointRows(
  { boxes, strict }: ArgsOf<typeof kinds.disjointBoxes>,
  translator: Translator,
): Iterable<Row> | undefined {
  if (boxes.length > MAX_PAIRED) return undefined;
  const bodies = boxes.map(({ args }: Box): Body => bodyOf(args, strict, translator));
  return pairRows(
    bodies,
    boxes.map((box: Box): Row => atLeast(1, box, translator)),
    translator.graph,
  );
}

/** Only the boxes that lie inside the container count. */
export function notOverlapRows(
  { container }: ArgsOf<typeof kinds.boxNotOverlap>,
  translator: Translator,
): Iterable<Row> | undefined {
  const { graph, model, node } = translator;
  const bodies = new Map<Box, Body>();
  for (const containment of model.occurrences(kinds.boxContains)) {
    const { box } = containment.args;
    if (containment.args.container !== container) continue;
    const excuses = model.constraints.has(containment) ? [] : [node(containment)];
    if (bodies.set(box, { ...bodyOf(box.args, true, translator), excuses }).size > MAX_PAIRED)
      return undefined;
  }
  return pairRows([...bodies.values()], [], graph);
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
  return [atMost(linearOf(graph.custom(successors, 0, next.length + 1, missed)))];
}
