/**
 * Quantities that are handed on along a tour. A model says what each node passes to its successor. As
 * successors are a permutation, that can be turned round into what each node gets from its predecessor,
 * from which it is computed.
 */
import type { Work } from '@tutti-cp/solver';
import type { Graph } from '../network/graph.js';
import { Linear, type Node, Op, Row, linearOf } from '../network/node.js';
import { inputsOf, nodesBelow } from '../network/ordering.js';
import { solveFor } from './definitions.js';
import { type Proposal, adopt } from './dependents.js';
import {
  type Literal,
  append,
  conditionalsOf,
  eachRow,
  expanded,
  subjectOf,
  tourIndexOf,
} from './reading.js';
import type { Ring } from './ring.js';

/** What the target must be at least (1), at most (-1) or exactly (0). */
type Sense = 1 | -1 | 0;

/** What one node hands on, and the row that says so. */
interface Handover {
  readonly from: number;
  readonly amount: Linear;
  readonly row: Row;
  /** Whether it does not hold where the successor is that node. */
  spares(to: number): boolean;
}

/** Handovers to the items of a list, by successor; or to one variable, at one node. */
type Families = Map<Node, Handover[]>[];

export function* followPaths(ring: Ring, graph: Graph): Work {
  const owners = yield* readLists(ring, graph);
  const toLists: Families = [new Map(), new Map(), new Map()];
  const arcs: { to: number; from: number; inner: Row; row: Row }[] = [];
  yield* eachRow(graph, (row: Row): void => {
    for (const { row: inner, unless } of row.isDomain ? [] : conditionalsOf(row)) {
      if (inner.min > -Infinity && inner.max < Infinity && inner.min < inner.max) continue;
      const from =
        unless.length === 1 && !unless[0].truth ? (subjectOf(unless[0].node)?.place ?? -1) : -1;
      const element = inner.inputs.find((each: Node): boolean => placeOf(each, ring) >= 0);
      if (element === undefined) {
        if (from >= 0 && subjectOf(unless[0].node) === ring.successors[from])
          arcs.push({ from, to: unless[0].node.constant, inner, row });
        continue;
      }
      const sense = senseOf(element, inner);
      const place = placeOf(element, ring);
      const spares = exemption(unless, ring.successors[place]);
      if (sense === undefined || spares === undefined) continue;
      append(toLists[sense + 1], element.source as Node, {
        from: place,
        amount: solveFor(element, inner),
        row,
        spares,
      });
      break;
    }
  });
  const proposals = new Map<Node, Proposal>();
  for (const [side, families] of toLists.entries()) {
    for (const [list, handovers] of families)
      yield* turnRound(
        ring,
        (side - 1) as Sense,
        handovers,
        [...list.inputs.entries()],
        proposals,
        graph,
      );
  }
  for (const { to, sense, target, handovers } of groupArcs(arcs)) {
    owners.set(target, to);
    yield* turnRound(ring, sense, handovers, [[to, target]], proposals, graph);
  }
  yield* eachRow(graph, (row: Row): void => {
    const places = new Set(row.inputs.map((each: Node): number | undefined => owners.get(each)));
    if (places.size !== 2 || places.has(undefined)) return;
    const [a, b] = places as Set<number>;
    [ring.partners[a], ring.partners[b]] = [b, a];
  });
  yield* adopt(proposals, graph);
}

/** Marks the nodes at which a quantity is a constant as anchors, and tells whose each variable is. */
function* readLists(ring: Ring, graph: Graph): Work<Map<Node, number>> {
  const owners = new Map<Node, number>();
  const lists = new Set<Node>();
  const count = ring.successors.length;
  for (const node of yield* nodesBelow(inputsOf(graph.rows))) {
    const list = node.op === Op.Element ? node.source : undefined;
    if (list?.inputs.length === count && !lists.has(list) && tourIndexOf(node) !== undefined)
      lists.add(list);
  }
  for (const { inputs } of lists) {
    const constants = inputs.filter(({ isConstant }: Node): boolean => isConstant).length;
    for (const [place, item] of inputs.entries()) {
      if (!item.isConstant) owners.set(item, place);
      else if (2 * constants <= count) ring.isAnchor[place] = 1;
    }
  }
  return owners;
}

/** The node whose successor is the index of an element over all nodes, or -1. */
function placeOf(element: Node, { successors }: Ring): number {
  if (element.op !== Op.Element || element.source?.inputs.length !== successors.length) return -1;
  const { inputs, weights, constant } = new Linear().addAll(1, element).expand();
  const isSuccessor = inputs.length === 1 && successors[inputs[0].place] === inputs[0];
  return isSuccessor && weights[0] === 1 && constant === 0 ? inputs[0].place : -1;
}

function senseOf(target: Node, { inputs, weights, min, max }: Row): Sense | undefined {
  const weight = weights[inputs.indexOf(target)];
  if (Math.abs(weight) !== 1) return undefined;
  return min === max ? 0 : weight > 0 === min > -Infinity ? 1 : -1;
}

/** For literals that speak of nothing but the successor, the values at which one of them holds. */
function exemption(literals: readonly Literal[], successor: Node): Handover['spares'] | undefined {
  const tests = literals.map(({ node, truth }: Literal): Handover['spares'] | undefined => {
    if (subjectOf(node) === successor)
      return (to: number): boolean => (to === node.constant) === truth;
    const { inputs, weights, constant } = new Linear().addAll(1, node).expand();
    if (node.op !== Op.AtMost || inputs.length !== 1 || inputs[0] !== successor) return undefined;
    return (to: number): boolean => weights[0] * to + constant <= 0 === truth;
  });
  if (tests.includes(undefined)) return undefined;
  return (to: number): boolean =>
    tests.some((test: Handover['spares'] | undefined): boolean => test?.(to) === true);
}

interface ArcFamily {
  readonly to: number;
  readonly sense: Sense;
  readonly target: Node;
  readonly handovers: Handover[];
}

/** Of the variables in the row of an arc, the target is the one that most arcs into its node speak of. */
function groupArcs(
  arcs: readonly { to: number; from: number; inner: Row; row: Row }[],
): ArcFamily[] {
  const mentions: Map<Node, number>[] = [];
  for (const { to, inner } of arcs) {
    const counts = (mentions[to] ??= new Map());
    for (const each of inner.inputs) if (each.isFree) counts.set(each, (counts.get(each) ?? 0) + 1);
  }
  const families = new Map<Node, ArcFamily>();
  for (const { to, from, inner, row } of arcs) {
    const countOf = (each: Node): number => mentions[to].get(each) ?? 0;
    const target = inner.inputs.reduce(
      (a: Node, b: Node): Node => (countOf(b) > countOf(a) ? b : a),
      inner.inputs[0],
    );
    const sense = countOf(target) > 1 ? senseOf(target, inner) : undefined;
    if (sense === undefined) continue;
    const family = families.get(target) ?? { to, sense, target, handovers: [] };
    families.set(target, family);
    if (family.to === to && family.sense === sense)
      family.handovers.push({
        from,
        amount: solveFor(target, inner),
        row,
        spares: (): boolean => false,
      });
  }
  return [...families.values()];
}

/** Replaces the rows of the handovers by one for each target, unless those would say something else. */
function* turnRound(
  ring: Ring,
  sense: Sense,
  all: readonly Handover[],
  targets: readonly (readonly [place: number, target: Node])[],
  proposals: Map<Node, Proposal>,
  graph: Graph,
): Work {
  const { domains, mayLeaveOut } = ring;
  const handovers = domains.map((): Handover | undefined => undefined);
  for (const each of all) handovers[each.from] ??= each;
  if (
    mayLeaveOut &&
    targets.length > 1 &&
    !all.every(({ from, spares }: Handover): boolean => spares(from))
  )
    return;
  const isIdle = (from: number, to: number): boolean => handovers[from]?.spares(to) !== false;
  const bound: (readonly [number, Node])[] = [];
  for (const [to, target] of targets) {
    let [binding, idle, spared] = [0, 0, 0];
    for (let from = 0; from < domains.length; from++) {
      if ((from === to && !mayLeaveOut) || !domains[from].has(to)) continue;
      if (!isIdle(from, to)) binding++;
      else if (handovers[from] === undefined) idle++;
      else spared++;
    }
    if (binding > 0 && (spared > 0 || (idle > 0 && sense === 0))) return;
    if (binding > 0) bound.push([to, target]);
    yield domains.length >> 2;
  }
  // A node that hands nothing on asks for no more than the targets' own bounds.
  const sides = targets.map(([, { min, max }]: readonly [number, Node]): number =>
    sense < 0 ? -max : min,
  );
  const nothing = new Linear(
    (sense < 0 ? -1 : 1) * sides.reduce((a: number, b: number): number => Math.min(a, b)),
  );
  const amounts = handovers.map((each: Handover | undefined): Linear => each?.amount ?? nothing);
  // Amounts that differ only by a constant share their node.
  const offsets = amounts.map(({ inputs, constant }: Linear): number =>
    inputs.length === 1 ? constant : 0,
  );
  const items = amounts.map((amount: Linear, from: number): Node =>
    graph.sum(new Linear(-offsets[from]).addAll(1, amount)),
  );
  const table =
    items.every(({ isConstant }: Node): boolean => isConstant) &&
    items.map(({ min }: Node): number => min);
  const list = graph.list(items);
  const uses = new Map<Node, number>();
  for (const [, target] of bound) uses.set(target, (uses.get(target) ?? 0) + 1);
  for (const [to, target] of bound) {
    const offset = graph.lookup(offsets, linearOf(ring.predecessors[to]));
    const item = table
      ? graph.lookup(table, linearOf(ring.predecessors[to]))
      : ring.gather(list, to, graph);
    const excess = expanded(target).add(-1, offset).add(-1, item);
    const row = graph.require(new Row(excess, sense < 0 ? -Infinity : 0, sense > 0 ? Infinity : 0));
    const [variable] = excess.inputs;
    const isSole =
      expanded(target).inputs.length === 1 && excess.weights[0] === 1 && uses.get(target) === 1;
    if (!isSole || !variable.isFree || proposals.has(variable) || (sense !== 0 && variable.domain))
      continue;
    const form = new Linear().addAll(-1, excess, variable);
    // What goes beyond the bounds counts where it arises, and is not passed on.
    const isClamped = variable.domain === undefined;
    const limits = new Row(
      new Linear().addAll(1, form),
      sense > 0 ? -Infinity : variable.min,
      sense < 0 ? Infinity : variable.max,
    );
    proposals.set(variable, { form, isClamped, replaces: [row], needs: isClamped ? [limits] : [] });
  }
  for (const each of handovers) if (each !== undefined) each.row.isDropped = true;
}
