import type { Domain } from '@tutti-cp/concert';
import { totalOf } from '@tutti-cp/concert/structure';
import { Linear, type Memory, Node, Op, Row, linearOf } from './node.js';

/** A maximum of more terms than this is a tree, so that one change reads few of them. */
const FAN_IN = 16;
/** A node with more values than this is compared with each constant apart. */
const MAX_BINS = 4096;
const MAX_TABLE = 10_000;

/** Makes nodes, and folds those that the bounds of their inputs decide. */
export class Graph {
  /** What must hold. */
  rows: Row[] = [];
  /** The terms of the nodes so far, as a measure of work and of memory. */
  size: number = 0;
  private readonly constants: Map<number, Node> = new Map();
  private readonly histograms: Map<Node, Node> = new Map();
  private readonly tables: Map<number, ArrayLike<number>> = new Map();
  private readonly lists: Map<Node, Node[]> = new Map();

  constant(value: number): Node {
    let node = this.constants.get(value);
    if (node === undefined) this.constants.set(value, (node = this.input(value, value)));
    return node;
  }

  input(min: number, max: number): Node {
    return this.make(Op.Input, min, max);
  }

  require(row: Row): Row {
    this.size += 1 + row.inputs.length;
    if (row.trim()) this.rows.push(row);
    return row;
  }

  sum(linear: Linear): Node {
    const { inputs, weights, constant } = linear;
    if (inputs.length === 1 && weights[0] === 1 && constant === 0) return inputs[0];
    return this.function(Op.Sum, linear.extreme(1), linear.extreme(-1), linear);
  }

  clamp(linear: Linear, min: number, max: number): Node {
    const [least, most] = [linear.extreme(1), linear.extreme(-1)];
    if (least >= min && most <= max) return this.sum(linear);
    const within = (value: number): number => Math.max(min, Math.min(max, value));
    return this.function(Op.Clamp, within(least), within(most), linear);
  }

  not(truth: Node): Node {
    return this.sum(linearOf(truth, -1).plus(1));
  }

  atMostZero(linear: Linear): Node {
    const [least, most] = [linear.extreme(1), linear.extreme(-1)];
    if (least === 0 && most === 1) return this.sum(new Linear(1).addAll(-1, linear));
    return this.function(Op.AtMost, Number(most <= 0), Number(least <= 0), linear);
  }

  isZero(linear: Linear): Node {
    const { inputs, weights, constant } = linear.expand();
    if (inputs.length === 1) {
      const [node] = inputs;
      const value = -constant / weights[0] + 0;
      if (!Number.isInteger(value) || !node.has(value)) return this.constant(0);
      if (node.isBoolean) return value === 1 ? node : this.not(node);
      if (node.max - node.min < MAX_BINS) return this.indicator(node, value);
    }
    const [least, most] = [linear.extreme(1), linear.extreme(-1)];
    const [isSure, isPossible] = [least === 0 && most === 0, least <= 0 && most >= 0];
    return this.function(Op.Zero, Number(isSure), Number(isPossible), linear);
  }

  /** Whether the node has the value. A change of the node touches two of its indicators. */
  indicator(node: Node, value: number): Node {
    let histogram = this.histograms.get(node);
    if (histogram === undefined) this.histograms.set(node, (histogram = this.histogram([node])));
    return this.bin(histogram, value, 1);
  }

  abs(linear: Linear): Node {
    const [least, most] = [linear.extreme(1), linear.extreme(-1)];
    if (least >= 0) return this.sum(linear);
    return this.function(Op.Abs, Math.max(0, -most), Math.max(-least, most), linear);
  }

  /** An index beyond either end gives the entry at that end. */
  lookup(table: ArrayLike<number>, index: Linear): Node {
    const within = (at: number): number => Math.max(0, Math.min(table.length - 1, at));
    const last = within(index.extreme(-1));
    let [min, max] = [Infinity, -Infinity];
    for (let at = within(index.extreme(1)); at <= last; at++) {
      min = Math.min(min, table[at]);
      max = Math.max(max, table[at]);
    }
    this.size += table.length >> 5;
    const node = this.function(Op.Lookup, min, max, index);
    if (!node.isConstant) node.table = this.shared(table);
    return node;
  }

  element(items: readonly Node[], index: Linear): Node {
    if (index.inputs.length === 0) return items[index.constant] ?? this.constant(0);
    if (items.every(({ isConstant }: Node): boolean => isConstant)) {
      const table = items.map(({ min }: Node): number => min);
      return this.lookup(table, index);
    }
    return this.select(this.list(items), index);
  }

  /** Equal lists are one node. */
  list(items: readonly Node[]): Node {
    const key = items.findLast(({ isConstant }: Node): boolean => !isConstant) ?? items[0];
    const known = this.lists.get(key) ?? [];
    const isSame = ({ inputs }: Node): boolean =>
      inputs.length === items.length &&
      inputs.every((item: Node, i: number): boolean => item === items[i]);
    const same = known.find(isSame);
    if (same !== undefined) return same;
    const list = this.over(Op.List, Infinity, -Infinity, items);
    for (const { min, max } of items) {
      list.min = Math.min(list.min, min);
      list.max = Math.max(list.max, max);
    }
    this.lists.set(key, [list, ...known.slice(0, FAN_IN)]);
    return list;
  }

  select(list: Node, index: Linear): Node {
    const node = this.make(Op.Element, list.min, list.max, index);
    node.source = list;
    return node;
  }

  histogram(terms: readonly Node[], weights?: readonly number[]): Node {
    const total = weights === undefined ? terms.length : totalOf(weights);
    const node = this.over(Op.Histogram, 0, total, terms);
    if (weights !== undefined) node.weights = [...weights];
    node.bins = new Map();
    return node;
  }

  bin(histogram: Node, value: number, max: number = histogram.max): Node {
    let node = max === 0 ? this.constant(0) : histogram.bins?.get(value);
    if (node !== undefined) return node;
    histogram.bins?.set(value, (node = this.make(Op.Bin, 0, max, new Linear(value))));
    (node as Node).source = histogram;
    return node as Node;
  }

  max(terms: readonly Node[]): Node {
    const floor = terms.reduce((a: number, { min }: Node): number => Math.max(a, min), -Infinity);
    let open = terms.filter(({ max }: Node): boolean => max > floor);
    if (open.length === 0) return this.constant(floor);
    const of = (inputs: readonly Node[]): Node => {
      const bound = (side: 'min' | 'max'): number =>
        Math.max(...inputs.map((input: Node): number => input[side]));
      return inputs.length === 1
        ? inputs[0]
        : this.over(Op.Max, bound('min'), bound('max'), inputs);
    };
    while (open.length > 1) {
      const level = open;
      open = Array.from(
        { length: Math.ceil(level.length / FAN_IN) },
        (_: unknown, i: number): Node => of(level.slice(i * FAN_IN, (i + 1) * FAN_IN)),
      );
    }
    return this.clamp(linearOf(open[0]), floor, Infinity);
  }

  min(terms: readonly Node[]): Node {
    const negated = (node: Node): Node => this.sum(linearOf(node, -1));
    return negated(this.max(terms.map(negated)));
  }

  times(a: Node, b: Node): Node {
    if (a.isConstant) return this.sum(linearOf(b, a.min));
    if (b.isConstant) return this.sum(linearOf(a, b.min));
    const corners = [a.min * b.min, a.min * b.max, a.max * b.min, a.max * b.max];
    return this.over(Op.Times, Math.min(...corners), Math.max(...corners), [a, b]);
  }

  custom(
    inputs: readonly Node[],
    min: number,
    max: number,
    formula: (memory: Memory) => number,
  ): Node {
    const node = this.over(Op.Custom, min, max, inputs);
    node.formula = formula;
    node.effort = 2 + 2 * inputs.length;
    return node;
  }

  /** What it takes for the form to have one of the values. */
  membership(linear: Linear, domain: Domain): Row[] {
    const { ranges, min, max } = domain;
    if (ranges.length === 0) return [atMost(new Linear(1))];
    const bounds = new Row(linear, min, max);
    if (ranges.length === 1) return [bounds];
    const term = this.sum(new Linear().addAll(1, linear));
    if (max - min > MAX_TABLE) {
      const isOutside = (memory: Memory): number => Number(!domain.has(memory.valueOf(term)));
      return [bounds, atMost(linearOf(this.custom([term], 0, 1, isOutside)))];
    }
    const gaps = new Uint8Array(max - min + 1).fill(1);
    for (const [from, to] of ranges) gaps.fill(0, from - min, to - min + 1);
    return [bounds, atMost(linearOf(this.lookup(gaps, linearOf(term).plus(-min))))];
  }

  /** Whether all the rows hold. */
  holds(rows: readonly Row[]): Node {
    const failures = new Linear();
    for (const row of rows) {
      const sides = row.min === row.max ? [this.isZero(row.excess(1))] : [];
      if (row.min !== row.max && row.max < Infinity) sides.push(this.atMostZero(row.excess(1)));
      if (row.min !== row.max && row.min > -Infinity) sides.push(this.atMostZero(row.excess(-1)));
      if (rows.length === 1 && sides.length === 1) return sides[0];
      for (const side of sides) failures.add(-1, side).plus(1);
    }
    return this.atMostZero(failures);
  }

  /** An equal table, if there has been one of late. Models repeat large ones, which then stay in the cache. */
  private shared(table: ArrayLike<number>): ArrayLike<number> {
    const { length } = table;
    if (length < FAN_IN) return table;
    const key =
      length + 31 * table[length >> 1] + 961 * table[length >> 2] + 29791 * table[length - 2];
    const known = this.tables.get(key) ?? [];
    let same = known.length === length ? 0 : -1;
    while (same >= 0 && same < length && known[same] === table[same]) same++;
    if (same < length) this.tables.set(key, table);
    return same < length ? table : known;
  }

  private function(op: Op, min: number, max: number, linear: Linear): Node {
    return min === max ? this.constant(min + 0) : this.make(op, min, max, linear);
  }

  private over(op: Op, min: number, max: number, inputs: readonly Node[]): Node {
    const linear = new Linear();
    linear.inputs = [...inputs];
    linear.weights = inputs.map((): number => 1);
    return this.make(op, min, max, linear);
  }

  private make(op: Op, min: number, max: number, linear?: Linear): Node {
    this.size += 1 + (linear?.inputs.length ?? 0);
    return new Node(op, min, max, linear);
  }
}

export function atMost(linear: Linear, max: number = 0): Row {
  return new Row(linear, -Infinity, max);
}

export function equalsZero(linear: Linear): Row {
  return new Row(linear, 0, 0);
}

export function difference(a: Node, b: Node): Linear {
  return linearOf(a).add(-1, b);
}
