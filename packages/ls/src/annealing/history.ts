import { Network } from '../network/network.js';
import { Op } from '../network/node.js';

/** A change that is taken back after more moves than this has had its chance to lead somewhere. */
const RECENT = 24;
const NO_DECISION = -1;

/** What each decision was before its latest change. */
export class History {
  private readonly network: Network;
  /** By cell: the value, and the number of the commit that changed it. */
  private readonly formers: Float64Array;
  private readonly times: Float64Array;

  constructor(network: Network) {
    this.network = network;
    this.formers = new Float64Array(network.cells.values.length).fill(NaN);
    this.times = new Float64Array(this.formers.length).fill(NO_DECISION);
    for (const node of network.nodes)
      if (node.op === Op.Input) this.times[Network.cellOf(node)] = 0;
  }

  /** Just before a commit. Returns whether it only takes back recent changes. */
  record(): boolean {
    const { formers, times, network } = this;
    const { places, olds, values, mark } = network.cells;
    const now = network.commits + 1;
    let [changed, undone] = [0, 0];
    for (let i = 0; i < mark; i++) {
      const cell = places[i];
      if (times[cell] === NO_DECISION || times[cell] === now) continue;
      changed++;
      if (formers[cell] === values[cell] && now - times[cell] <= RECENT) undone++;
      formers[cell] = olds[i];
      times[cell] = now;
    }
    network.steps += mark >> 3;
    return changed > 0 && undone === changed;
  }
}
