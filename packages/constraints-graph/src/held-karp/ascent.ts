import type { Edges } from './edges.js';
import type { OneTree } from './one-tree.js';

/** Keeps every sum of weights exact. */
const MAX_PENALTY = 2 ** 38;
const MIN_STRIDE = 0.001;
/** The weight of the latest tree in the direction. The rest damps the zigzag. */
const BLEND = 0.5;

/** How hard one ascent tries. */
export interface Effort {
  readonly steps: number;
  /** The first step's share of the way to the target. */
  readonly stride: number;
  /** The steps without gain after which the stride is halved. */
  readonly patience: number;
}

/**
 * Seeks the penalties that give the highest bound, by subgradient steps (Held, Wolfe and Crowder,
 * Mathematical Programming 6, 1974). Any penalties give a valid bound, so nothing here need be exact.
 */
export class Ascent {
  /** The best penalties so far. They are whole numbers. */
  readonly penalties: Float64Array;
  private readonly edges: Edges;
  private readonly tree: OneTree;
  private readonly trial: Float64Array;
  private readonly direction: Float64Array;
  /** For each live edge, how many of the trees had it. */
  private readonly usage: Int32Array;
  private effort: Effort = { steps: 0, stride: 0, patience: 0 };
  private best: number = -Infinity;
  private stride: number = 0;
  private steps: number = 0;
  private stalls: number = 0;

  constructor(edges: Edges, tree: OneTree) {
    this.edges = edges;
    this.tree = tree;
    this.penalties = new Float64Array(edges.nodeCount);
    this.trial = new Float64Array(edges.nodeCount);
    this.direction = new Float64Array(edges.nodeCount);
    this.usage = new Int32Array(edges.order.length);
  }

  begin(penalties: Float64Array, effort: Effort): void {
    const { order, liveCount } = this.edges;
    this.penalties.set(penalties);
    this.trial.set(penalties);
    this.effort = effort;
    this.best = -Infinity;
    this.stride = effort.stride;
    this.steps = this.stalls = 0;
    for (let at = 0; at < liveCount; at++) this.usage[order[at]] = 0;
  }

  /** The fraction of the trees that had the edge, which estimates its value in the relaxation. */
  shareOf(edge: number): number {
    return this.usage[edge] / Math.max(1, this.steps);
  }

  /** Takes one step towards a bound above `limit`, and returns whether another is worthwhile. */
  step(limit: number): boolean {
    const { trial, direction, effort, usage } = this;
    const { excess, slots } = this.tree;
    const bound = this.tree.span(trial);
    if (bound > this.best) {
      this.best = bound;
      this.penalties.set(trial);
      this.stalls = 0;
    } else if (++this.stalls === effort.patience) {
      this.stride /= 2;
      this.stalls = 0;
    }
    if (bound > limit) return false;

    const blend = this.steps++ === 0 ? 1 : BLEND;
    let norm = 0;
    let isTour = true;
    for (let node = 0; node < trial.length; node++) {
      usage[slots[node]]++;
      direction[node] += blend * (excess[node] - direction[node]);
      norm += direction[node] * direction[node];
      isTour &&= excess[node] === 0;
    }
    if (isTour || this.steps === effort.steps || this.stride < MIN_STRIDE) return false;

    // Directions that nearly cancel must not make the step leap.
    const size = (this.stride * (limit + this.edges.scale - bound)) / Math.max(norm, BLEND);
    for (let node = 0; node < trial.length; node++) {
      const penalty = Math.floor(trial[node] + size * direction[node] + 0.5);
      trial[node] = Math.abs(penalty) <= MAX_PENALTY ? penalty : Math.sign(penalty) * MAX_PENALTY;
    }
    return true;
  }
}
