import type { ArcCosts } from '@tutti-cp/concert/structure';
import type { Random, Work } from '@tutti-cp/solver';
import { Nearest } from '../../evaluation/nearest.js';
import type { Setting } from '../specialist.js';
import { Cooling } from './cooling.js';
import type { Selection } from './selection.js';
import { TourWalk } from './tour-walk.js';

/** Temperatures in units of a node's mean worth, and the iterations of the first round. */
const HOT = 1;
const COLD = 0.1;
const FIRST_ROUND = 300;
/** The most nodes that one perturbation drops, and that it forces in. */
const MAX_DROPPED = 20;
const MAX_FORCED = 10;
/** What unused budget is worth, against the mean worth of the budget that is used. */
const SLACK_WORTH = 0.5;

/**
 * Tours through a choice of nodes, as in orienteering: drop a path or force a cluster in, shorten,
 * and fill up greedily, under annealing (after Santini, Expert Systems with Applications 123, 2019).
 */
export class SubtourSearch extends TourWalk {
  readonly structure: string = 'a choice of nodes to visit, with costs on its arcs';
  private readonly selection: Selection;
  private readonly cooling: Cooling;
  private readonly current: Int32Array;
  /** A node on the current ring. */
  private start: number = 0;
  /** The current cost, with unused budget counted as a gain. */
  private energy: number = Infinity;
  private readonly slackPrice: number;
  private rounds: number = 0;

  /** `worth` and `use` are what a visit typically changes in the cost, and in the budget. */
  constructor(setting: Setting, selection: Selection, worth: number, use: number, random: Random) {
    super(setting, selection.costs, random);
    this.selection = selection;
    this.current = new Int32Array(selection.costs.count);
    this.cooling = new Cooling(HOT * worth, COLD * worth, FIRST_ROUND);
    this.slackPrice = (SLACK_WORTH * worth) / Math.max(1, use);
    this.clear();
  }

  protected *search(): Generator<number, never> {
    const { selection, random } = this;
    for (;;) {
      selection.ring.load(this.current, this.start);
      selection.shuffleFavour(random, 2 * random.fraction());
      if (random.below(2) === 0) this.dropPath();
      else this.forceCluster();
      selection.reorder();
      yield* selection.trim();
      yield* selection.fill();
      selection.reorder();
      selection.favour.fill(1);
      yield* selection.trim();
      while ((yield* selection.fill()) > 0 && selection.reorder());
      selection.reorder();
      this.judge();
      yield 10 * this.current.length + selection.takeSteps();
    }
  }

  private judge(): void {
    const { selection, random } = this;
    const { ring } = selection;
    const cost = selection.excess > 0 ? Infinity : selection.cost();
    const energy = cost + this.slackPrice * selection.excess;
    if (this.accepts(cost, energy <= this.energy + this.cooling.tolerance(random))) {
      ring.write(this.current);
      this.start = ring.member(0);
      this.energy = energy;
    }
    // Which region a tour serves is settled early in a round, so every other round starts from nothing.
    if (this.cooling.tick()) {
      if (++this.rounds % 2 === 0 && this.bestCost < Infinity) this.resumeFromBest(false);
      else this.clear();
    }
  }

  protected writeSuccessors(successors: Int32Array): void {
    this.selection.ring.write(successors);
  }

  protected resume(successors: Int32Array, afresh: boolean): void {
    const { selection } = this;
    this.current.set(successors);
    this.start = Math.max(
      0,
      successors.findIndex((to: number, from: number): boolean => to !== from),
    );
    selection.ring.load(successors, this.start);
    selection.reorder();
    this.energy = selection.cost() + this.slackPrice * selection.excess;
    if (afresh) this.cooling.reset();
  }

  private clear(): void {
    const { current, selection } = this;
    for (let node = 0; node < current.length; node++) current[node] = node;
    const required = current.find((node: number): boolean => selection.isRequired(node));
    this.start = required ?? this.random.below(current.length);
    this.energy = Infinity;
    this.startAnew();
  }

  /** The dropped nodes stay out of the first filling, which would mostly put them back. */
  private dropPath(): void {
    const { selection, random } = this;
    const { ring } = selection;
    const most = 1 + random.below(Math.min(MAX_DROPPED, 1 + (ring.size >> 1)));
    let node = ring.member(random.below(ring.size));
    for (let left = 1 + random.below(most); left > 0; left--) {
      const next = ring.next(node);
      if (!selection.isRequired(node)) selection.favour[node] = 0;
      selection.drop(node);
      node = next;
    }
  }

  /** The forced nodes are favoured, so that others make room for them. */
  private forceCluster(): void {
    const { selection, random } = this;
    const { width, nodes } = selection.descent.outgoing;
    const centre = random.below(this.current.length);
    const count = random.below(1 + random.below(Math.min(MAX_FORCED, width)));
    for (let rank = -1; rank < count; rank++) {
      const node = rank < 0 ? centre : nodes[centre * width + rank];
      if (selection.ring.has(node)) selection.drop(node);
      if (selection.ring.has(node)) continue;
      selection.force(node);
      selection.favour[node] *= MAX_FORCED;
    }
  }
}

/** The mean difference between leaving a node out and leaving it by one of its cheapest arcs. */
export function* meanWorth(costs: ArcCosts): Work<number> {
  const near = yield* Nearest.by(costs, 3);
  let total = 0;
  for (let node = 0; node < costs.count; node++) {
    const visited = near.costs[(node + 1) * near.width - 1];
    const skipped = costs.of(node, node);
    if (Math.max(visited, skipped) < costs.forbidden) total += Math.abs(skipped - visited);
  }
  return total / costs.count || 1;
}
