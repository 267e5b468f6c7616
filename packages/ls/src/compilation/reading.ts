/** Ways to look at the rows of a graph. */
import type { Work } from '@tutti-cp/solver';
import { type Graph, atMost, equalsZero } from '../network/graph.js';
import { Linear, type Node, Op, Row, linearOf } from '../network/node.js';

const STRETCH = 2000;

/** Visits each row that counts, with its sums opened. Rows that are added meanwhile are visited too. */
export function* eachRow({ rows }: Graph, visit: (row: Row) => void): Work {
  for (let i = 0, work = 0; i < rows.length; i++) {
    const row = rows[i];
    if (row.isDropped) continue;
    visit(row.expand());
    if ((work += 2 + row.inputs.length) < STRETCH) continue;
    yield work >> 2;
    work = 0;
  }
}

/** The form of a node, with its sums opened. */
export function expanded(node: Node): Linear {
  return linearOf(node).expand();
}

/** The one node whose value an indicator is about. */
export function subjectOf({ op, source }: Node): Node | undefined {
  const isIndicator = op === Op.Bin && source?.inputs.length === 1 && source.weights[0] === 1;
  return isIndicator ? source.inputs[0] : undefined;
}

/** What it means for a comparison to have that truth value, if one row can say it. */
export function meaningOf(test: Node, truth: boolean): Row | undefined {
  const subject = subjectOf(test);
  if (subject !== undefined)
    return truth ? equalsZero(linearOf(subject).plus(-test.constant).expand()) : undefined;
  if (test.op !== Op.AtMost && (test.op !== Op.Zero || !truth)) return undefined;
  const form = new Linear().addAll(1, test).expand();
  if (test.op === Op.Zero) return equalsZero(form);
  return truth ? atMost(form) : new Row(form, 1, Infinity);
}

export interface Literal {
  readonly node: Node;
  readonly truth: boolean;
}

/** If the row asks only that one of several truth values be as given, those. */
export function clauseOf(row: Row): Literal[] | undefined {
  const { inputs, weights, min, max } = row;
  if (inputs.length < 2 || (min > -Infinity && max < Infinity)) return undefined;
  const isLower = min > -Infinity;
  const isClause =
    inputs.every(
      ({ isBoolean }: Node, i: number): boolean => isBoolean && Math.abs(weights[i]) === 1,
    ) && (isLower ? row.extreme(1) === min - 1 : row.extreme(-1) === max + 1);
  if (!isClause) return undefined;
  return inputs.map((node: Node, i: number): Literal => ({
    node,
    truth: weights[i] > 0 === isLower,
  }));
}

/** A row that must hold unless one of some literals does. */
export interface Conditional {
  readonly row: Row;
  readonly unless: readonly Literal[];
}

/** The row itself; or, for a clause, each comparison in it under the other literals. */
export function conditionalsOf(row: Row): Conditional[] {
  const clause = row.inputs.length <= MAX_GUARDS ? clauseOf(row) : undefined;
  if (clause === undefined) return [{ row, unless: [] }];
  return clause.flatMap((literal: Literal): Conditional | [] => {
    const meaning = meaningOf(literal.node, literal.truth);
    return meaning
      ? { row: meaning, unless: clause.filter((each: Literal): boolean => each !== literal) }
      : [];
  });
}

const MAX_GUARDS = 4;

/** Whether none of the literals holds. */
export function noneOf(literals: readonly Literal[], graph: Graph): Node {
  const holding = new Linear();
  for (const { node, truth } of literals) holding.add(truth ? 1 : -1, node).plus(truth ? 0 : 1);
  return graph.atMostZero(holding);
}

/** The successor or predecessor on a tour that the index of an element follows, if it does. */
export function tourIndexOf(element: Node): Node | undefined {
  let form = new Linear().addAll(1, element).expand();
  const [index] = form.inputs;
  while (form.inputs.length === 1) {
    const [node] = form.inputs;
    if (node.place >= 0) return index;
    const below = node.op === Op.Bin && subjectOf(node) === undefined ? node.source : node;
    if (below === node && node.op !== Op.Lookup) break;
    const first = below?.inputs.find(({ isConstant }: Node): boolean => !isConstant);
    if (first === undefined) break;
    form = expanded(first);
  }
  return undefined;
}

export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (lists.get(key)?.push(item) === undefined) lists.set(key, [item]);
}
