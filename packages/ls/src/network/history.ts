import type { Random } from '@tutti-cp/solver';
import type { Network } from './network.js';
import { type Node, Op } from './node.js';

/** A change that is taken back after more moves than this has had its chance to lead somewhere. */
const RECENT = 24;
const NO_DECISION = -1;
/** A decision counts as lively until it has been drawn this often without a change. */
const CHANCES = 300;

/**
 * What each decision was before its latest change, and which have changed of late. In a large model
 * most decisions are settled, and few of the values of the others are any good.
 */
export class History {
  private readonly network: Network;
  /** By node: the value, the number of the commit that changed it, and the chances that it has left. */
  private readonly formers: Float64Array;
  private readonly times: Float64Array;
  private readonly chances: Int32Array;
  private readonly lively: Int32Array;
  private livelyCount: number = 0;

  constructor(network: Network) {
    const { length } = network.nodes;
    this.network = network;
    this.formers = new Float64Array(length).fill(NaN);
    this.times = new Float64Array(length).fill(NO_DECISION);
    this.chances = new Int32Array(length);
    this.lively = new Int32Array(length);
    for (const { op, id } of network.nodes) if (op === Op.Input) this.times[id] = 0;
  }

  /** Just before a commit. Returns whether it only takes back recent changes. */
  record(): boolean {
    const { formers, times, chances, network } = this;
    const { places, olds, values, mark } = network.cells;
    const now = network.commits + 1;
    let [changed, undone] = [0, 0];
    for (let i = 0; i < mark; i++) {
      const id = network.ownerOf(places[i]);
      if (id < 0 || times[id] === NO_DECISION || times[id] === now) continue;
      changed++;
      if (formers[id] === values[places[i]] && now - times[id] <= RECENT) undone++;
      formers[id] = olds[i];
      times[id] = now;
      if (chances[id] === 0) this.lively[this.livelyCount++] = id;
      chances[id] = CHANCES;
    }
    network.steps += mark >> 3;
    return changed > 0 && undone === changed;
  }

  drawLively(random: Random): Node | undefined {
    const { lively } = this;
    if (this.livelyCount === 0) return undefined;
    const at = random.below(this.livelyCount);
    const id = lively[at];
    if (--this.chances[id] === 0) lively[at] = lively[--this.livelyCount];
    return this.network.nodes[id];
  }

  /** `NaN` unless it is lively. */
  formerOf({ id }: Node): number {
    return this.chances[id] > 0 ? this.formers[id] : NaN;
  }
}
