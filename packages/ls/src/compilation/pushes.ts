/**
 * A variable that nothing wants larger but for some inequalities is best as small as those allow, and
 * the other way round: a makespan, a slack, a site that is in use, the Boolean of a half reification.
 */
import type { Work } from '@tutti-cp/solver';
import { type Graph, atMost } from '../network/graph.js';
import { Linear, type Memory, type Node, Op, type Row, linearOf } from '../network/node.js';
import { MAX_LINK, passAlongChains } from './chains.js';
import { type Proposal, adopt } from './dependents.js';
import { Wish, Wishes } from './polarity.js';
import { conditionalsOf, eachRow, noneOf } from './reading.js';

/** Of two variables that one row pushes, one gives way if it has this many times the values or pushes. */
const CLEAR_LEAD = 3;
/** A Boolean that is counted is still pushed if this many things can ask for it: one of them can always be made to. */
const MUCH_DEMAND = 10;

/** One side of a row, which a variable can satisfy by moving in one direction. */
interface Push {
  readonly row: Row;
  /** What must be at most 0, where the guard holds. */
  readonly excess: Linear;
  readonly guard: Node | undefined;
  readonly contenders: Candidate[];
}

interface Candidate {
  readonly variable: Node;
  /** 1 if it is pushed up. */
  readonly direction: 1 | -1;
  pushes: Push[];
  isOut: boolean;
}

/** `fixtures` are read by something that may want them either way. */
export function* definePushed(
  graph: Graph,
  costs: readonly Node[],
  fixtures: readonly Node[],
  isEligible: (variable: Node) => boolean,
): Work {
  const wishes = new Wishes();
  for (const cost of costs) wishes.add(cost, Wish.Less);
  for (const fixture of fixtures) wishes.add(fixture, Wish.Both);
  const pushes: Push[] = [];
  const counted = new Set<Node>();
  yield* eachRow(graph, (row: Row): void => {
    if (isCount(row)) for (const each of row.inputs) counted.add(each);
    else readRow(row, graph, isEligible, pushes, wishes);
  });
  yield* wishes.spread();
  yield* passAlongChains(
    pushes.map(({ excess }: Push): Linear => excess),
    wishes,
  );

  const candidates = [new Map<Node, Candidate>(), new Map<Node, Candidate>()];
  for (const push of pushes) {
    const { inputs, weights } = push.excess;
    for (const [i, variable] of inputs.entries()) {
      const direction = weights[i] < 0 ? 1 : -1;
      const forbidden = direction > 0 ? Wish.More : Wish.Less;
      if (!variable.isFree || !isEligible(variable) || variable.domain !== undefined) continue;
      if ((wishes.of(variable) & forbidden) !== 0) continue;
      const known = candidates[Number(direction > 0)];
      const candidate = known.get(variable) ?? { variable, direction, pushes: [], isOut: false };
      known.set(variable, candidate);
      candidate.pushes.push(push);
      push.contenders.push(candidate);
    }
    yield 1 + (inputs.length >> 2);
  }
  yield* settleContests(pushes);
  const proposals = new Map<Node, Proposal>();
  for (const candidate of [...candidates[1].values(), ...candidates[0].values()]) {
    const isOwn = ({ contenders }: Push): boolean => contenders.length === 1;
    candidate.pushes = candidate.pushes.filter(isOwn);
    if (candidate.isOut || candidate.pushes.length === 0 || proposals.has(candidate.variable))
      continue;
    if (counted.has(candidate.variable) && demandOn(candidate) < MUCH_DEMAND) continue;
    proposals.set(candidate.variable, proposalFor(candidate, graph));
    yield 4 * candidate.pushes.length;
  }
  yield* adopt(proposals, graph);
}

/** Whether the row asks for exactly so many of some Booleans. */
function isCount({ inputs, weights, min, max }: Row): boolean {
  const isAlike = (each: Node, i: number): boolean =>
    each.isFree && each.isBoolean && weights[i] === weights[0];
  return min === max && inputs.every(isAlike);
}

/** How many things can push it up. */
function demandOn({ pushes, direction }: Candidate): number {
  return pushes.reduce(
    (sum: number, { excess }: Push): number => sum + direction * excess.extreme(-1),
    0,
  );
}

function readRow(
  row: Row,
  graph: Graph,
  isEligible: (variable: Node) => boolean,
  pushes: Push[],
  wishes: Wishes,
): void {
  const isOpen = (each: Node): boolean => each.isFree && isEligible(each);
  const isWide = (each: Node): boolean => isOpen(each) && !each.isBoolean;
  const guarded = row.inputs.some(({ op }: Node): boolean => op === Op.AtMost)
    ? conditionalsOf(row)
    : [];
  const [only] = guarded.filter((each: { row: Row }): boolean => each.row.inputs.some(isWide));
  const isGuarded = guarded.length === 1 && only !== undefined && only.unless.length > 0;
  const inner = isGuarded ? only.row : row;
  const guard = isGuarded ? noneOf(only.unless, graph) : undefined;
  if (guard !== undefined) wishes.add(guard, Wish.Less);
  const isEquation = inner.min === inner.max;
  for (const side of [1, -1] as const) {
    if (Math.abs(side > 0 ? inner.max : inner.min) === Infinity) continue;
    if (!isEquation && inner.inputs.some(isOpen))
      pushes.push({ row, excess: inner.excess(side), guard, contenders: [] });
    for (const [i, node] of inner.inputs.entries()) {
      if (row.isDomain || (node.op === Op.Input && !isEquation)) continue;
      wishes.add(node, side * inner.weights[i] > 0 ? Wish.Less : Wish.More);
    }
  }
}

/** Where equals could satisfy a row, the choice among them is a decision. Then the leader of the rest takes it. */
function* settleContests(pushes: readonly Push[]): Work {
  const rankOf = ({ variable: { min, max }, pushes: own }: Candidate): number =>
    max - min > 1 ? 2 ** 32 * (max - min) : own.length;
  for (const isFinal of [false, true]) {
    for (const { contenders, row } of pushes) {
      if (isFinal) {
        const left = contenders.filter(({ isOut }: Candidate): boolean => !isOut);
        contenders.length = 0;
        for (const each of left) contenders.push(each);
      }
      if (contenders.length < 2 || row.isDomain) continue;
      contenders.sort((a: Candidate, b: Candidate): number => rankOf(b) - rankOf(a));
      const hasLeader = rankOf(contenders[0]) >= CLEAR_LEAD * rankOf(contenders[1]);
      const top = rankOf(contenders[0]);
      for (const each of contenders.slice(hasLeader ? 1 : 0))
        each.isOut ||= isFinal || (!hasLeader && CLEAR_LEAD * rankOf(each) > top);
      if (isFinal) contenders.length = 1;
      yield 1 + (contenders.length >> 2);
    }
  }
}

function proposalFor({ variable, direction, pushes }: Candidate, graph: Graph): Proposal {
  const [rest, far] = direction > 0 ? [variable.min, variable.max] : [variable.max, variable.min];
  const common = variable.isBoolean ? new Linear() : commonTo(pushes, variable);
  const needs: Row[] = [];
  // How far each row pushes it from where it rests.
  const distances = pushes.map(({ excess, guard }: Push): Node => {
    const weight = excess.weights[excess.inputs.indexOf(variable)];
    const at = (value: number): Linear => {
      const form = new Linear(weight * value).addAll(1, excess, variable);
      return guard === undefined ? form : linearOf(graph.times(guard, graph.sum(form)));
    };
    const need = atMost(at(far));
    if (need.trim()) needs.push(need);
    const distance = graph.sum(
      common.inputs.length === 0 ? at(rest) : at(rest).addAll(-1, common).expand(),
    );
    if (Math.abs(weight) === 1 || variable.isBoolean) return distance;
    const steps = (amount: number): number => Math.ceil(amount / Math.abs(weight)) + 0;
    const formula = (memory: Memory): number => steps(memory.valueOf(distance));
    return graph.custom([distance], steps(distance.min), steps(distance.max), formula);
  });
  const replaces = pushes
    .map(({ row }: Push): Row => row)
    .filter(({ min, max }: Row): boolean => min === -Infinity || max === Infinity);
  if (!variable.isBoolean) {
    const form = linearOf(graph.max(distances), direction).addAll(direction, common).plus(rest);
    return { form, isClamped: true, replaces, needs };
  }
  const total = new Linear();
  for (const each of distances) total.add(1, graph.clamp(linearOf(each), 0, Infinity));
  return { form: linearOf(graph.atMostZero(total), -direction).plus(far), replaces, needs };
}

/** The terms that all the rows have, which are added once, after the greatest of the rest is known. */
function commonTo(pushes: readonly Push[], variable: Node): Linear {
  const common = new Linear();
  const weightIn = ({ excess }: Push, node: Node): number =>
    excess.weights[excess.inputs.indexOf(node)];
  const isPlain = (push: Push): boolean =>
    push.guard === undefined &&
    push.excess.inputs.length <= MAX_LINK &&
    Math.abs(weightIn(push, variable)) === 1;
  for (const node of pushes.length > 1 && pushes.every(isPlain) ? pushes[0].excess.inputs : []) {
    const weight = weightIn(pushes[0], node);
    if (node !== variable && pushes.every((push: Push): boolean => weightIn(push, node) === weight))
      common.add(weight, node);
  }
  return common;
}
