import type { Random } from '@tutti-cp/solver';
import type { Compiled } from '../compilation/compile.js';
import { History } from '../network/history.js';
import type { Network } from '../network/network.js';
import type { Node } from '../network/node.js';

/** A domain of more values than this is taken for a quantity, whose near values are alike. */
const MAX_LABELS = 200;
const FEW = 12;

/** The decisions that belong to no structure, by position. Those that must differ are kept different. */
export class Decisions {
  readonly nodes: readonly Node[];
  /** Whether each has rivals, so that a value never serves two of them. */
  readonly areAllDistinct: boolean;
  /** Whether some have more than two values, which several can share. */
  readonly haveLabels: boolean;
  readonly history: History;
  private readonly network: Network;
  private readonly random: Random;
  /** For each decision, those that it must differ from. */
  private readonly rivals: (readonly Node[] | undefined)[];
  private readonly held: Float64Array;

  constructor({ network, decisions, distinct }: Compiled, random: Random) {
    this.nodes = decisions;
    this.network = network;
    this.random = random;
    this.history = new History(network);
    this.rivals = decisions.map((): undefined => undefined);
    for (const [position, node] of decisions.entries()) node.slot = position;
    for (const group of distinct) {
      if (group.some(({ slot }: Node): boolean => this.rivals[slot] !== undefined)) continue;
      for (const { slot } of group) this.rivals[slot] = group;
    }
    this.areAllDistinct = !this.rivals.includes(undefined);
    this.haveLabels =
      !this.areAllDistinct && decisions.some(({ min, max }: Node): boolean => max - min > 1);
    this.held = new Float64Array(decisions.length);
  }

  has(node: Node): boolean {
    return this.nodes[node.slot] === node;
  }

  /** Whether the two can change values without making any rivals equal. */
  areAlike(a: number, b: number): boolean {
    return this.rivals[a] === this.rivals[b];
  }

  value(at: number): number {
    return this.network.valueOf(this.nodes[at]);
  }

  /** What it was before a recent change, or `NaN`. */
  formerOf(at: number): number {
    return this.history.formerOf(this.nodes[at]);
  }

  /** Returns false, and changes nothing, if the decision lacks the value. */
  put(at: number, value: number): boolean {
    const node = this.nodes[at];
    if (!node.has(value)) return false;
    this.network.set(node.id, value);
    return true;
  }

  /** As `put`, but a rival that has the value gets the old one, and nothing new is a failure too. */
  change(at: number, value: number): boolean {
    const old = this.value(at);
    if (value === old || !this.nodes[at].has(value)) return false;
    const rival = this.holderOf(value, at);
    if (rival >= 0) this.put(rival, old);
    return this.put(at, value);
  }

  /** The rival of the decision that has the value, or -1. */
  holderOf(value: number, at: number): number {
    const { network } = this;
    const rivals = this.rivals[at];
    for (let i = 0; rivals !== undefined && i < rivals.length; i++) {
      if (network.valueOf(rivals[i]) !== value) continue;
      network.steps += i >> 3;
      return rivals[i].slot;
    }
    return -1;
  }

  /** Lets the stretches before and from `middle` change places. */
  rotate(first: number, middle: number, end: number): boolean {
    const length = end - first;
    if (first < 0 || middle <= first || end <= middle || end > this.nodes.length) return false;
    for (let i = 0; i < length; i++)
      this.held[i] = this.value(middle + i < end ? middle + i : middle + i - length);
    return this.rewrite(first, length);
  }

  reverse(first: number, end: number): boolean {
    if (first < 0 || end > this.nodes.length) return false;
    for (let i = first; i < end; i++) this.held[end - 1 - i] = this.value(i);
    return this.rewrite(first, end - first);
  }

  /** The value that is wished for, or if that is `NaN` some other, which the domain may lack. */
  other(at: number, wish: number = NaN): number {
    const { random } = this;
    if (!Number.isNaN(wish)) return wish;
    const { min, max, domain } = this.nodes[at];
    const value = this.value(at);
    // Of many values, those that are in use are likelier to suit.
    if (max - min > FEW && this.rivals[at] === undefined && random.below(2) === 0)
      return this.value(random.below(this.nodes.length));
    if (domain !== undefined && random.below(2) === 0) {
      const [from, to] = domain.ranges[random.below(domain.ranges.length)];
      return from + random.below(to - from + 1);
    }
    if (max - min < MAX_LABELS && (max - min <= FEW || random.below(4) > 0)) {
      const other = min + random.below(max - min);
      return other < value ? other : other + 1;
    }
    const step = Math.floor((max - min + 1) ** random.fraction());
    return Math.max(min, Math.min(max, random.below(2) === 0 ? value + step : value - step));
  }

  /** Values to start from: those that are given, and else ones that commit to little. */
  firstValues(given: ReadonlyMap<Node, number>, isOptional: ReadonlySet<Node>): number[] {
    const { nodes, random, rivals } = this;
    const values = nodes.map((node: Node): number => given.get(node) ?? NaN);
    const taken = new Map<readonly Node[] | undefined, Set<number>>();
    const bySize = (a: number, b: number): number =>
      Number(Number.isNaN(values[a])) - Number(Number.isNaN(values[b])) ||
      nodes[a].max - nodes[a].min - (nodes[b].max - nodes[b].min);
    for (const at of [...nodes.keys()].sort(bySize)) {
      const node = nodes[at];
      const { min, max } = node;
      const used = taken.get(rivals[at]) ?? new Set<number>();
      const isLabel = max - min > 1 && max - min < MAX_LABELS;
      let value = isLabel ? min + random.below(max - min + 1) : Math.max(min, Math.min(max, 0));
      if (isOptional.has(node)) value = max;
      if (rivals[at] !== undefined) value = Math.min(max, min + used.size);
      for (
        let left = MAX_LABELS + used.size;
        left > 0 && (used.has(value) || !node.has(value));
        left--
      )
        value = value < max ? value + 1 : min;
      if (!node.has(values[at])) values[at] = node.has(value) ? value : min;
      if (rivals[at] !== undefined) taken.set(rivals[at], used.add(values[at]));
    }
    return values;
  }

  /** Gives the decisions from `first` on the values that are `held`. */
  private rewrite(first: number, length: number): boolean {
    this.network.steps += length >> 1;
    for (let i = 0; i < length; i++)
      if (!this.areAlike(first, first + i) || !this.put(first + i, this.held[i])) return false;
    return true;
  }
}
