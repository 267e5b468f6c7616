/** What a network is made of while it is being built. */
import type { Domain } from '@tutti-cp/concert';

/** What a node computes. From `Sum` to `Element`, it is a function of the node's linear part. */
export const enum Op {
  /** A decision, which moves set. */
  Input,
  Sum,
  /** The sum, kept between the node's bounds. */
  Clamp,
  /** Whether the sum is at most 0, and whether it is 0. */
  AtMost,
  Zero,
  Abs,
  /** The entry of `table`, or the item of the list `source`, that the sum is the index of. */
  Lookup,
  Element,
  /** The total weight of the inputs of the histogram `source` whose value is `constant`. */
  Bin,
  Max,
  Times,
  /** What `formula` gives. */
  Custom,
  /** What the formula of `source` sets it to. */
  Output,
  /** These two have no value of their own. */
  Histogram,
  List,
}

/** What a formula sees of the network. */
export interface Memory {
  valueOf(node: Node): number;
}

const NOTHING: never[] = [];

/** `push` reserves room for many, which most forms never have. */
function extended<Item>(items: Item[], item: Item): Item[] {
  if (items.length === 0) return [item];
  if (items.length === 1) return [items[0], item];
  if (items.length === 2) return [items[0], items[1], item];
  items.push(item);
  return items;
}

/** A constant plus multiples of nodes. */
export class Linear {
  inputs: Node[] = NOTHING;
  weights: number[] = NOTHING;
  constant: number;

  constructor(constant: number = 0) {
    this.constant = constant;
  }

  add(weight: number, node: Node): this {
    if (node.isConstant) this.constant += weight * node.min;
    else if (weight !== 0) {
      this.inputs = extended(this.inputs, node);
      this.weights = extended(this.weights, weight);
    }
    return this;
  }

  /** Adds `factor * other`, but for the term of `except`. */
  addAll(factor: number, other: Linear, except?: Node): this {
    const { inputs, weights } = other;
    for (let i = 0; i < inputs.length; i++)
      if (inputs[i] !== except) this.add(factor * weights[i], inputs[i]);
    return this.plus(factor * other.constant);
  }

  plus(constant: number): this {
    this.constant += constant;
    return this;
  }

  /** The least value that the bounds of the inputs allow; with -1, the greatest. */
  extreme(side: 1 | -1): number {
    const { inputs, weights } = this;
    let total = this.constant;
    for (let i = 0; i < inputs.length; i++)
      total += weights[i] * (side * weights[i] > 0 ? inputs[i].min : inputs[i].max);
    return total;
  }

  /** Replaces the sums that `opens` accepts by their terms, and gathers equal terms. */
  flatten(opens: (sum: Node) => boolean): this {
    if (this.isFlat()) return this;
    const { nodes, factors } = pending;
    let count = 0;
    for (; count < this.inputs.length; count++) {
      nodes[count] = this.inputs[count];
      factors[count] = this.weights[count];
    }
    this.inputs = this.weights = NOTHING;
    for (let i = 0; i < count; i++) {
      const node = nodes[i];
      if (node.op === Op.Sum && !node.isConstant && opens(node)) {
        for (let term = 0; term < node.inputs.length; term++) {
          nodes[count] = node.inputs[term];
          factors[count++] = factors[i] * node.weights[term];
        }
        this.constant += factors[i] * node.constant;
      } else if (node.slot < this.inputs.length && this.inputs[node.slot] === node) {
        this.weights[node.slot] += factors[i];
      } else {
        node.slot = this.inputs.length;
        this.add(factors[i], node);
      }
    }
    nodes.fill(undefined as never, 0, count);
    const { inputs, weights } = this;
    if (!weights.includes(0)) return this;
    this.inputs = inputs.filter((_: Node, i: number): boolean => weights[i] !== 0);
    this.weights = weights.filter((weight: number): boolean => weight !== 0);
    return this;
  }

  /** Opens all sums, but one that many forms share only while this one stays short. */
  expand(): this {
    if (this.isFlat()) return this;
    let allowance = SHORT_FORM;
    const opens = (sum: Node): boolean =>
      sum.inputs.length === 1 ||
      sum.openings++ < MAX_OPENINGS ||
      (allowance -= sum.inputs.length) >= 0;
    return this.flatten(opens);
  }

  private isFlat(): boolean {
    const { inputs } = this;
    for (let i = 0; i < inputs.length; i++) {
      const node = inputs[i];
      if (node.op === Op.Sum || node.isConstant || (node.slot < i && inputs[node.slot] === node))
        return false;
      node.slot = i;
    }
    return true;
  }
}

/** The terms that `flatten` has still to read. */
const pending: { nodes: Node[]; factors: number[] } = { nodes: [], factors: [] };

const SHORT_FORM = 16;
const MAX_OPENINGS = 8;

/** A whole number that follows from its inputs. Its bounds hold in every state that breaks no row. */
export class Node extends Linear {
  op: Op;
  min: number;
  max: number;
  source: Node | undefined = undefined;
  table: ArrayLike<number> | undefined = undefined;
  formula: ((memory: Memory) => number) | undefined = undefined;
  /** What a call of the formula costs, in steps. */
  effort: number = 0;
  /** The values of a variable, if there are gaps between them. */
  domain: Domain | undefined = undefined;
  /** The bins of a histogram, by value. */
  bins: Map<number, Node> | undefined = undefined;
  /** True for an input that only the moves of a structure set. */
  isHeld: boolean = false;
  /** For the successor of a node of a tour, that node. */
  place: number = -1;
  /** The position in the network, if it is part of it. */
  id: number = -1;
  /** Scratch, for opening sums and for walks over the graph. */
  slot: number = 0;
  openings: number = 0;
  mark: number = 0;

  constructor(op: Op, min: number, max: number, linear?: Linear) {
    super(linear?.constant);
    this.op = op;
    this.min = min;
    this.max = max;
    if (linear !== undefined) this.become(op, linear);
  }

  /** A variable that has just one value left may still have to be computed, to check that. */
  get isConstant(): boolean {
    return this.min === this.max && this.op === Op.Input;
  }

  /** Whether it is a variable that nothing determines yet. */
  get isFree(): boolean {
    return this.op === Op.Input && !this.isHeld && this.min < this.max;
  }

  get isBoolean(): boolean {
    return this.min === 0 && this.max === 1;
  }

  has(value: number): boolean {
    return value >= this.min && value <= this.max && this.domain?.has(value) !== false;
  }

  /** Restricts a variable to these values. */
  narrow(domain: Domain): void {
    this.min = domain.min;
    this.max = domain.max;
    this.domain = domain.ranges.length > 1 ? domain : undefined;
  }

  become(op: Op, { inputs, weights, constant }: Linear): void {
    this.op = op;
    this.inputs = inputs;
    this.weights = weights;
    this.constant = constant;
  }
}

/**
 * A linear form that must lie between two bounds. Its distance from them is its violation. In a network,
 * one whose bounds cross must be anything but 0.
 */
export class Row extends Linear {
  min: number;
  max: number;
  /** True if it only keeps a computed variable in its domain. */
  isDomain: boolean = false;
  /** True once something else sees to it. */
  isDropped: boolean = false;

  constructor({ inputs, weights, constant }: Linear, min: number, max: number) {
    super(constant);
    this.inputs = inputs;
    this.weights = weights;
    this.min = min;
    this.max = max;
  }

  /** The form that is 0 if this is an equation, and else at most 0 where the given side holds. */
  excess(side: 1 | -1): Linear {
    return new Linear(side > 0 ? -this.max : this.min).addAll(side, this);
  }

  /** Whether it holds where its only term has that value. */
  admits(value: number): boolean {
    const sum = this.weights[0] * value + this.constant;
    return sum >= this.min && sum <= this.max;
  }

  /** Forgets a bound that always holds, and returns whether any is left. */
  trim(): boolean {
    const [least, most] = [this.extreme(1), this.extreme(-1)];
    if (this.min < this.max || (least === most && least === this.min)) {
      if (least >= this.min) this.min = -Infinity;
      if (most <= this.max) this.max = Infinity;
    }
    return this.min > -Infinity || this.max < Infinity;
  }
}

/** The form `weight * node`. */
export function linearOf(node: Node, weight: number = 1): Linear {
  return new Linear().add(weight, node);
}
