import type { Random } from '@tutti-cp/solver';
import type { Network } from './network.js';
import { type Linear, type Node, Op } from './node.js';

const MAX_DEPTH = 200;
/** The entries of a table that are looked at, and the most terms of a sum. */
const SAMPLES = 8;
const MAX_SCAN = 512;

/**
 * Finds a decision that could mend a row or lower the cost, by a random walk down the network that
 * keeps track of the change that each node would have to make.
 */
export class Blame {
  /** After a walk, the value that it asks of the decision; `NaN` if any other may do. */
  wish: number = 0;
  private readonly network: Network;
  private readonly random: Random;
  /** The change that is asked of the node where the walk stands. */
  private need: number = 0;
  private isAnyChange: boolean = false;

  constructor(network: Network, random: Random) {
    this.network = network;
    this.random = random;
  }

  ofRow(row: number): Node | undefined {
    const { violations } = this.network;
    const { min, max } = violations.rows[row];
    this.isAnyChange = min > max;
    this.need = min > max ? this.eitherWay() : violations.shortfall(row);
    return this.descend(this.termOf(violations.rows[row]));
  }

  /** A decision or an output under the node, which is to change by about that much. */
  ofNode(node: Node, change: number): Node | undefined {
    this.need = change;
    this.isAnyChange = false;
    return this.descend(node);
  }

  private descend(from: Node | undefined): Node | undefined {
    let node = from;
    for (let depth = 0; node !== undefined && depth < MAX_DEPTH; depth++) {
      this.network.steps += 2;
      if (node.op === Op.Input || node.op === Op.Output) {
        const step = this.need > 0 ? Math.ceil(this.need) : Math.floor(this.need);
        this.wish = this.isAnyChange
          ? NaN
          : Math.max(node.min, Math.min(node.max, this.network.valueOf(node) + step));
        return node.isConstant ? undefined : node;
      }
      node = this.below(node);
    }
    return undefined;
  }

  private below(node: Node): Node | undefined {
    const { network, random, need } = this;
    const sum = network.sumOf(node);
    switch (node.op) {
      case Op.Clamp:
        this.need += network.valueOf(node) - sum;
        break;
      case Op.AtMost:
        this.need = need > 0 ? -sum : 1 - sum;
        break;
      case Op.Zero:
        this.need = need > 0 ? -sum : this.eitherWay();
        this.isAnyChange = need < 0;
        break;
      case Op.Abs:
        this.need = sum === 0 ? need * this.eitherWay() : need * Math.sign(sum);
        break;
      case Op.Lookup:
      case Op.Element:
        return this.belowChoice(node, sum);
      case Op.Bin:
        return this.belowBin(node);
      case Op.Max:
        return this.among(node.inputs, need < 0 ? network.valueOf(node) : NaN);
      case Op.Times:
      case Op.Custom: {
        const input = node.inputs[random.below(node.inputs.length)];
        if (input === undefined) return undefined;
        const isGrowing = node.op === Op.Times && node.min >= 0 && input.min >= 0;
        this.need = isGrowing
          ? Math.sign(need) * this.someWay(input, Math.sign(need))
          : this.elsewhere(input);
        return input;
      }
    }
    return this.termOf(node);
  }

  /** A term that can move as needed. Of two, the one with more to give is likelier. */
  private termOf({ inputs, weights }: Linear): Node | undefined {
    const { network, random, need } = this;
    const count = inputs.length;
    let chosen = -1;
    let most = 0;
    for (let round = count > 1 ? 2 : 1; round > 0; round--) {
      let i = count > 1 ? random.below(count) : 0;
      for (let left = Math.min(count, MAX_SCAN); left > 0; left--, i = i + 1 < count ? i + 1 : 0) {
        const input = inputs[i];
        const limit = need * weights[i] > 0 ? input.max : input.min;
        const room = (limit - network.valueOf(input)) * weights[i] * Math.sign(need);
        network.steps++;
        if (!(room > 0)) continue;
        if (chosen < 0 || random.fraction() * (most + room) < room) {
          chosen = i;
          most = room;
        }
        break;
      }
      if (chosen < 0) return undefined;
    }
    this.need = need / weights[chosen];
    return inputs[chosen];
  }

  /** The item that an index picks, or the index with an entry that comes nearer. */
  private belowChoice(node: Node, index: number): Node | undefined {
    const { network, random, need } = this;
    const items = node.source?.inputs;
    const item = items?.[index];
    if (item !== undefined && !item.isConstant && random.below(3) > 0) return item;
    const table = node.table as ArrayLike<number>;
    const count = (items ?? table).length;
    const wanted = network.valueOf(node) + need;
    let best = index;
    let least = Infinity;
    for (let sample = Math.min(SAMPLES, count); sample > 0; sample--) {
      const other = random.below(count);
      const entry = items === undefined ? table[other] : network.valueOf(items[other]);
      const miss = Math.max(0, (wanted - entry) * Math.sign(need));
      if (other === index || miss >= least) continue;
      best = other;
      least = miss;
    }
    network.steps += SAMPLES >> 1;
    this.need = best - index;
    this.isAnyChange = false;
    return best === index ? undefined : this.termOf(node);
  }

  private belowBin({ source, constant: value }: Node): Node | undefined {
    const { network, random } = this;
    const { inputs } = source as Node;
    if (this.need < 0) {
      const input = inputs.length === 1 ? inputs[0] : this.among(inputs, value);
      if (input !== undefined) this.need = this.elsewhere(input);
      this.isAnyChange = input?.op === Op.Input;
      return input;
    }
    const input = inputs[inputs.length === 1 ? 0 : random.below(inputs.length)];
    this.need = value - network.valueOf(input);
    return this.need === 0 ? undefined : input;
  }

  /** One of the nodes that has the value; with `NaN`, any. */
  private among(nodes: readonly Node[], value: number): Node | undefined {
    const { network } = this;
    let i = this.random.below(nodes.length);
    if (Number.isNaN(value)) return nodes[i];
    for (let left = nodes.length; left > 0; left--, i = i + 1 < nodes.length ? i + 1 : 0) {
      if (network.valueOf(nodes[i]) !== value) continue;
      network.steps += (nodes.length - left) >> 1;
      return nodes[i];
    }
    return undefined;
  }

  /** The change that leads to another of the node's values. */
  private elsewhere(node: Node): number {
    const value = this.network.valueOf(node);
    const other = node.min + this.random.below(node.max - node.min);
    return (other < value ? other : other + 1) - value;
  }

  /** How far to go in a direction: anywhere from one step to all the way. */
  private someWay(node: Node, direction: number): number {
    const room = Math.abs((direction > 0 ? node.max : node.min) - this.network.valueOf(node));
    return Math.max(1, Math.round(room ** this.random.fraction()));
  }

  private eitherWay(): number {
    return 2 * this.random.below(2) - 1;
  }
}
