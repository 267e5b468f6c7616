import { Network } from './network.js';
import { type Node, Op } from './node.js';

/** Reads the values of many nodes at once. Nearly all are a view of one cell, and their objects lie far apart. */
export class Readout {
  private readonly network: Network;
  private readonly cells: Int32Array;
  private readonly scales: Float64Array;
  private readonly offsets: Float64Array;
  private readonly others: [position: number, node: Node][] = [];

  constructor(network: Network, nodes: readonly Node[]) {
    this.network = network;
    this.cells = new Int32Array(nodes.length);
    this.scales = new Float64Array(nodes.length);
    this.offsets = new Float64Array(nodes.length);
    for (let i = 0; i < nodes.length; i++) {
      let [node, scale] = [nodes[i], 1];
      for (; node.id < 0 && node.op === Op.Sum && node.inputs.length === 1; [node] = node.inputs) {
        this.offsets[i] += scale * node.constant;
        scale *= node.weights[0];
      }
      if (node.id < 0) this.others.push([i, nodes[i]]);
      else [this.cells[i], this.scales[i]] = [Network.cellOf(node), scale];
    }
  }

  read(result: Float64Array | number[]): void {
    const { network, cells, scales, offsets } = this;
    const { values } = network.cells;
    for (let i = 0; i < cells.length; i++) result[i] = offsets[i] + scales[i] * values[cells[i]];
    for (const [i, node] of this.others) result[i] = network.valueOf(node);
  }
}
