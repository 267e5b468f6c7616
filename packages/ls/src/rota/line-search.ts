import type { Beam } from './beam.js';
import type { Diagram, Effect } from './diagram.js';
import type { Limit, Line } from './rota.js';

/** The steps on the multipliers in one search, and how long each is against Polyak's. */
const ASCENT = 2;
const STRIDE = 0.5;
const EPSILON = 1e-7;

/**
 * The cheapest path through a line's diagram that keeps to its totals. Multipliers move the totals into the
 * weights (Beasley and Christofides, Networks 19, 1989), and the distances to the end then guide a beam.
 */
export class LineSearch {
  readonly diagram: Diagram;
  readonly totalCount: number;
  /** By effect: what the caller wants it to cost, and that with the multipliers. */
  readonly prices: Float64Array;
  readonly weights: Float64Array;
  /** By effect and total; by node and total, the most that a path may have there. */
  readonly amounts: Float64Array;
  readonly rooms: Float32Array;
  /** By node, in weights. */
  readonly distances: Float64Array;
  /** The effects that the line has, by position, once it `isPlaced`. */
  readonly path: Int32Array;
  isPlaced: boolean = false;
  steps: number = 0;
  private readonly totals: readonly Limit[];
  private readonly multipliers: Float64Array;
  /** By total, the most that one effect adds or takes. */
  private readonly units: Float64Array;
  private readonly used: Float64Array;
  private readonly trial: Int32Array;

  constructor({ variables, totals }: Line, diagram: Diagram) {
    const { effects, starts, targets, arcEffects } = (this.diagram = diagram);
    const count = (this.totalCount = (this.totals = totals).length);
    [this.prices, this.weights] = [0, 1].map((): Float64Array => new Float64Array(effects.length));
    [this.multipliers, this.units, this.used] = [0, 1, 2].map(
      (): Float64Array => new Float64Array(count),
    );
    [this.path, this.trial] = [0, 1].map((): Int32Array => new Int32Array(variables.length));
    this.amounts = Float64Array.from(effects.flatMap((effect: Effect): number[] => effect.totals));
    for (const [at, amount] of this.amounts.entries())
      this.units[at % count] = Math.max(1, this.units[at % count], Math.abs(amount));
    this.distances = new Float64Array(starts.length - 1);
    const rooms = (this.rooms = new Float32Array(this.distances.length * count).fill(-Infinity));
    rooms.set(
      totals.map(({ constant, weight }: Limit): number =>
        weight < Infinity ? Infinity : -constant,
      ),
    );
    for (let node = 1; node < this.distances.length; node++) {
      for (let arc = starts[node]; arc < starts[node + 1]; arc++) {
        for (let total = 0; total < count; total++)
          rooms[node * count + total] = Math.max(
            rooms[node * count + total],
            rooms[targets[arc] * count + total] - this.amounts[arcEffects[arc] * count + total],
          );
      }
    }
  }

  /** The cost of the line as it is, without its links. */
  get cost(): number {
    let cost = this.chargeFor(this.measure(this.path), 0);
    for (const effect of this.path) cost += this.diagram.effects[effect].cost;
    return cost;
  }

  /** Takes a path that is cheaper at the prices, if it finds one. */
  improve(beam: Beam, width: number): void {
    const { trial, path } = this;
    let ceiling = this.isPlaced ? this.priceOf(path) - EPSILON : Infinity;
    let offset: number;
    for (let left = this.isPlaced ? ASCENT : 8 * ASCENT; ; left--) {
      offset = this.relax();
      const bound = this.distances[this.distances.length - 1] + offset;
      if (bound >= ceiling) return;
      this.descend();
      const price = this.priceOf(trial);
      if (price < ceiling) ceiling = this.take(price);
      if (bound >= ceiling) return;
      if (left === 0) break;
      this.ascend(ceiling < Infinity ? ceiling - bound : 1 + 0.02 * Math.abs(bound));
    }
    if (beam.run(this, width, ceiling - offset, trial) && this.priceOf(trial) < ceiling)
      this.take(0);
  }

  /** What the totals from that index on cost: `Infinity` if a hard one is too high. */
  chargeFor(used: Float64Array, from: number): number {
    let charge = 0;
    for (let total = 0; total < this.totalCount; total++) {
      const { constant, weight, isStep } = this.totals[total];
      const excess = used[from + total] + constant;
      if (excess > 0) charge += isStep ? weight : weight * excess;
    }
    return charge;
  }

  /** The part of a path's weight that is due to the multipliers. */
  markupOf(used: Float64Array, from: number): number {
    let markup = 0;
    for (let total = 0; total < this.totalCount; total++)
      markup += this.multipliers[total] * used[from + total];
    return markup;
  }

  private take(price: number): number {
    this.path.set(this.trial);
    this.isPlaced = true;
    return price - EPSILON;
  }

  /** Sets the weights and the distances. Returns what the multipliers add to any path. */
  private relax(): number {
    const { weights, prices, distances, amounts, totalCount, multipliers } = this;
    const { starts, targets, arcEffects } = this.diagram;
    let offset = 0;
    weights.set(prices);
    for (let total = 0; total < totalCount; total++) {
      const multiplier = multipliers[total];
      offset += multiplier * this.totals[total].constant;
      for (let effect = 0; effect < weights.length && multiplier > 0; effect++)
        weights[effect] += multiplier * amounts[effect * totalCount + total];
    }
    for (let node = 1, arc = 0; node < distances.length; node++) {
      let least = Infinity;
      for (const end = starts[node + 1]; arc < end; arc++)
        least = Math.min(least, weights[arcEffects[arc]] + distances[targets[arc]]);
      distances[node] = least;
    }
    this.steps += (targets.length + distances.length + 2 * weights.length) >> 1;
    return offset;
  }

  /** The lightest path, into `trial`. */
  private descend(): void {
    const { weights, distances, trial } = this;
    const { starts, targets, arcEffects } = this.diagram;
    for (let position = 0, node = distances.length - 1; node > 0; position++) {
      let arc = starts[node];
      while (weights[arcEffects[arc]] + distances[targets[arc]] > distances[node]) arc++;
      trial[position] = arcEffects[arc];
      node = targets[arc];
    }
  }

  /** A subgradient step, after `measure`. */
  private ascend(gap: number): void {
    const { multipliers, units, used, totals } = this;
    let norm = 0;
    for (let total = 0; total < totals.length; total++) {
      const excess = (used[total] + totals[total].constant) / units[total];
      norm += (used[total] = excess > 0 || multipliers[total] > 0 ? excess : 0) ** 2;
    }
    for (let total = 0; total < totals.length && norm > 0; total++)
      multipliers[total] = Math.min(
        totals[total].weight,
        Math.max(0, multipliers[total] + (STRIDE * gap * used[total]) / norm / units[total]),
      );
  }

  private measure(path: Int32Array): Float64Array {
    const { used, amounts, totalCount } = this;
    used.fill(0);
    for (const effect of path)
      for (let total = 0; total < totalCount; total++)
        used[total] += amounts[effect * totalCount + total];
    this.steps += path.length * (2 + totalCount);
    return used;
  }

  private priceOf(path: Int32Array): number {
    let price = this.chargeFor(this.measure(path), 0);
    for (const effect of path) price += this.prices[effect];
    return price;
  }
}
