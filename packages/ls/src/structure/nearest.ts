/** For each node, the others that cost least to reach from it, in ascending order. */
export class Nearest {
  /** The length of each node's list. The list of node `i` starts at `i * width`. */
  readonly width: number;
  readonly nodes: Int32Array;
  readonly costs: Float64Array;

  constructor(count: number, wanted: number, cost: (from: number, to: number) => number) {
    const width = (this.width = Math.max(0, Math.min(wanted, count - 1)));
    const nodes = (this.nodes = new Int32Array(count * width));
    const costs = (this.costs = new Float64Array(count * width));
    for (let from = 0; from < count; from++) {
      const first = from * width;
      let end = first;
      // Starting after the node itself spreads the ties over all nodes.
      for (let step = 1; step < count; step++) {
        const to = (from + step) % count;
        const amount = cost(from, to);
        if (end < first + width) end++;
        else if (!(amount < costs[end - 1])) continue;
        let slot = end - 1;
        for (; slot > first && costs[slot - 1] > amount; slot--) {
          costs[slot] = costs[slot - 1];
          nodes[slot] = nodes[slot - 1];
        }
        costs[slot] = amount;
        nodes[slot] = to;
      }
    }
  }
}
