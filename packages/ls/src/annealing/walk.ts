import type { Measure, Random, Work } from '@tutti-cp/solver';
import type { Compiled } from '../compilation/compile.js';
import { chainMoves } from '../moves/chains.js';
import type { Links } from '../moves/links.js';
import type { Field, Move } from '../moves/move.js';
import { orderMoves } from '../moves/orders.js';
import { Peers } from '../moves/peers.js';
import { pluggedMoves } from '../moves/plugged.js';
import { scheduleMoves } from '../moves/schedules.js';
import { tourMoves } from '../moves/tours.js';
import { valueMoves } from '../moves/values.js';
import { Blame } from '../network/blame.js';
import { type Network, STEPS_PER_UNIT } from '../network/network.js';
import { type Node, Op } from '../network/node.js';
import { Aim, Arm, Mix } from './mix.js';
import { Position } from './position.js';
import { Prices } from './prices.js';

/** The steps that drawing and judging a move takes. */
const TRY_STEPS = 6;
/** Sums of weights are rounded, so a smaller change than this, in temperatures, is none. */
const NOISE = 1e-6;
const SAMPLES = 64;
/** A gain counts for its move up to this many times the temperature; and not at all if it only undoes a loss. */
const MAX_CREDIT = 5;

/** Tries moves, and keeps them by the Metropolis rule on the cost plus the price of the violations. */
export class Walk {
  readonly position: Position;
  readonly mix: Mix;
  readonly prices: Prices;
  private readonly blame: Blame;
  /** The moves that it has tried so far, and those that it has kept although they led uphill. */
  tries: number = 0;
  climbs: number = 0;
  private readonly network: Network;
  private readonly costs: readonly Node[];
  private readonly random: Random;
  private ceiling: number = -Infinity;

  private constructor(
    compiled: Compiled,
    position: Position,
    peers: Peers,
    measures: readonly Measure[],
    random: Random,
  ) {
    const { network, costs } = compiled;
    const { decisions, tours, agenda } = position;
    this.network = network;
    this.costs = costs;
    this.position = position;
    this.random = random;
    this.blame = new Blame(network, random);
    this.prices = new Prices(network.violations);
    const field: Field = {
      ...compiled,
      random,
      blame: this.blame,
      energy: (): number => this.energy,
      limit: (): number => this.ceiling,
    };
    const moves = [
      ...valueMoves(field, decisions, peers),
      ...orderMoves(field, decisions),
      ...chainMoves(field, decisions, peers),
      ...tours.flatMap((links: Links): Move[] => tourMoves(field, links)),
      ...(agenda ? scheduleMoves(field, agenda, decisions) : []),
      ...pluggedMoves(field, decisions, measures),
    ].filter(({ starts }: Move): boolean => starts.length > 0);
    const aims = [
      ...(costs.length > 0 ? [Aim.Cost] : []),
      ...(network.violations.rows.length > 0 ? [Aim.Violation] : []),
    ];
    const armsOf = (move: Move): Arm[] =>
      [
        Aim.Anywhere,
        ...(move.isAimed ? aims : []),
        ...(move.isAimed && move.starts[0].op === Op.Input ? [Aim.Lively] : []),
      ].map((aim: Aim): Arm => new Arm(move, aim));
    this.mix = new Mix(moves.flatMap(armsOf), random);
  }

  static *of(compiled: Compiled, measures: readonly Measure[], random: Random): Work<Walk> {
    const position = yield* Position.of(compiled, random);
    return new Walk(compiled, position, yield* Peers.of(compiled), measures, random);
  }

  get energy(): number {
    return this.network.cost + this.prices.factor * this.network.violations.penalty;
  }

  /** Tries each move a few times and keeps none, to learn the median change of the cost, and the median steps of a try. */
  *sample(): Work<{ change: number; steps: number }> {
    const { network, mix } = this;
    const { cost } = network;
    const changes: number[] = [];
    const efforts: number[] = [];
    this.ceiling = -Infinity;
    for (let i = 0; i < 8 * SAMPLES && (changes.length < SAMPLES || i < mix.arms.length); i++) {
      const { steps } = network;
      const arm = i < mix.arms.length ? mix.arms[i] : mix.draw();
      const isMade = this.propose(arm) && network.propagate();
      if (isMade && network.cost !== cost) changes.push(Math.abs(network.cost - cost));
      if (isMade) efforts.push(network.steps - steps);
      network.undo();
      arm.tries++;
      arm.steps += TRY_STEPS + network.steps - steps;
      if (i + 1 === mix.arms.length) mix.adapt();
      yield 1 + Math.floor((network.steps - steps) / STEPS_PER_UNIT);
    }
    return { change: median(changes), steps: TRY_STEPS + median(efforts) };
  }

  /** Tries one move, and returns its arm if it has kept it. */
  step(temperature: number): Arm | undefined {
    const { network } = this;
    const { steps } = network;
    const arm = this.mix.draw(network.violations.count > 0);
    const before = this.energy;
    const ceiling = (this.ceiling = before - temperature * Math.log(1 - this.random.fraction()));
    const isKept =
      this.propose(arm) &&
      network.cells.mark > 0 &&
      network.propagate(ceiling) &&
      this.energy <= ceiling;
    if (isKept) {
      const rise = (this.energy - before) / temperature;
      const isUndoing = this.position.decisions.history.record();
      if (rise > NOISE) this.climbs++;
      else if (rise < -NOISE && !isUndoing) arm.gain += Math.min(-rise, MAX_CREDIT);
      network.commit();
    } else {
      network.undo();
    }
    network.steps += TRY_STEPS;
    this.tries++;
    arm.tries++;
    arm.steps += network.steps - steps;
    return isKept ? arm : undefined;
  }

  /** A decision or an output that causes some of the cost, if one is found. */
  culprit(): Node | undefined {
    return this.blame.ofNode(this.costs[this.random.below(this.costs.length)], -1);
  }

  private propose({ move, aim }: Arm): boolean {
    const { random, blame } = this;
    const { violations } = this.network;
    const { history } = this.position.decisions;
    if (aim === Aim.Anywhere) return move.make(random.below(move.starts.length), NaN);
    let culprit: Node | undefined;
    if (aim === Aim.Lively) culprit = history.drawLively(random);
    else if (aim === Aim.Cost) culprit = this.culprit();
    else if (violations.count > 0)
      culprit = blame.ofRow(violations.broken[random.below(violations.count)]);
    if (culprit === undefined || move.starts[culprit.slot] !== culprit) return false;
    return move.make(culprit.slot, aim === Aim.Lively ? history.formerOf(culprit) : blame.wish);
  }
}

function median(numbers: number[]): number {
  return numbers.sort((a: number, b: number): number => a - b).at(numbers.length >> 1) ?? 1;
}
