import type { LineSearch } from './line-search.js';
import { Heap } from '../specialists/heap.js';
import { MAX_VALUES } from './patterns.js';

export const MAX_BEAM = 512;
const BUCKETS = 4 * MAX_BEAM;

/** Extends the most promising partial paths of a line, a position at a time. A label is a node with its totals so far. */
export class Beam {
  /** By label of this position and of the next. */
  private readonly nodes: Int32Array = new Int32Array(2 * MAX_BEAM);
  private readonly weights: Float64Array = new Float64Array(2 * MAX_BEAM);
  private readonly used: Float64Array;
  /** By position and label, the label before and the effect that led here. */
  private readonly parents: Int16Array;
  private readonly effects: Int32Array;
  /** A candidate is a label times `MAX_VALUES` plus the rank of its arc. */
  private readonly candidates: Heap = new Heap(MAX_BEAM * MAX_VALUES);
  /** The hashes of the labels of the next position, by their last bits. */
  private readonly seen: Int32Array = new Int32Array(BUCKETS);
  private round: number = 0;

  constructor(length: number, totals: number) {
    this.used = new Float64Array(2 * MAX_BEAM * totals);
    this.parents = new Int16Array(length * MAX_BEAM);
    this.effects = new Int32Array(length * MAX_BEAM);
  }

  /** Looks among the paths that weigh less than the ceiling. Returns whether it has put one into `path`. */
  run(line: LineSearch, width: number, ceiling: number, path: Int32Array): boolean {
    const { nodes, weights, used, parents, effects } = this;
    const { totalCount } = line;
    nodes[0] = line.distances.length - 1;
    weights[0] = 0;
    used.fill(0, 0, totalCount);
    let count = 1;
    for (let position = 0; position < path.length && count > 0; position++)
      count = this.extend(line, position, count, width, ceiling);
    let [best, least] = [-1, Infinity];
    for (let label = 0, at = (path.length & 1) * MAX_BEAM; label < count; label++, at++) {
      const price =
        weights[at] - line.markupOf(used, at * totalCount) + line.chargeFor(used, at * totalCount);
      if (price < least) [best, least] = [label, price];
    }
    for (
      let position = path.length - 1, label = best;
      position >= 0 && best >= 0;
      label = parents[position-- * MAX_BEAM + label]
    )
      path[position] = effects[position * MAX_BEAM + label];
    return best >= 0;
  }

  /** Returns the number of new labels. */
  private extend(
    line: LineSearch,
    position: number,
    count: number,
    width: number,
    ceiling: number,
  ): number {
    const { nodes, weights, used, candidates, seen } = this;
    const { totalCount, distances, amounts, rooms } = line;
    const { starts, targets, arcEffects } = line.diagram;
    const from = (position & 1) * MAX_BEAM;
    const to = MAX_BEAM - from;
    candidates.size = 0;
    for (let label = 0; label < count; label++) {
      const first = starts[nodes[from + label]];
      for (let arc = first, end = starts[nodes[from + label] + 1]; arc < end; arc++) {
        const estimate =
          weights[from + label] + line.weights[arcEffects[arc]] + distances[targets[arc]];
        if (estimate < ceiling) candidates.add(label * MAX_VALUES + arc - first, estimate);
      }
    }
    line.steps += 6 * count + 3 * candidates.size;
    this.round++;
    let made = 0;
    while (made < width && candidates.size > 0) {
      const candidate = candidates.take();
      const label = (candidate / MAX_VALUES) | 0;
      const arc = starts[nodes[from + label]] + (candidate % MAX_VALUES);
      const node = targets[arc];
      const effect = arcEffects[arc];
      let hash = Math.imul(this.round, 0x9e3779b1) + node;
      let total = 0;
      for (; total < totalCount; total++) {
        const amount =
          used[(from + label) * totalCount + total] + amounts[effect * totalCount + total];
        if (amount > rooms[node * totalCount + total]) break;
        used[(to + made) * totalCount + total] = amount;
        hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) + amount;
      }
      line.steps += 14 + total;
      hash = Math.imul(hash ^ (hash >>> 15), 0x297a2d39);
      if (total < totalCount || seen[(hash >>> 16) % BUCKETS] === hash) continue;
      seen[(hash >>> 16) % BUCKETS] = hash;
      nodes[to + made] = node;
      weights[to + made] = weights[from + label] + line.weights[effect];
      this.parents[position * MAX_BEAM + made] = label;
      this.effects[position * MAX_BEAM + made++] = effect;
    }
    return made;
  }
}
