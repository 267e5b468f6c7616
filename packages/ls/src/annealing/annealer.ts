import { type Objective, type Model, Solution } from '@tutti-cp/concert';
import type { Measure, Random, Work } from '@tutti-cp/solver';
import { type Compiled, compile } from '../compilation/compile.js';
import { costOfSolution } from '../evaluation/working-solution.js';
import { STEPS_PER_UNIT } from '../network/network.js';
import type { Node } from '../network/node.js';
import { Thermostat } from './thermostat.js';
import { Walk } from './walk.js';

/** A tick takes as long as this many typical tries. Prices and temperature change after each, and the mix after several. */
const TICK = 100;
const TICKS_PER_MIX = 16;
/** The most steps between two pauses, unless one move takes more. */
const BURST = 20_000;
/** The ticks of the first round: at least so many, and one for every so many decisions. */
const FIRST_ROUND = { least: 20, decisions: 4 } as const;
/** Until there is a solution, in units of a typical change of the cost. */
const FIRST_TEMPERATURE = 0.1;
/** The first attempt at a solution takes this many first rounds. Each starts with fresh prices. */
const FIRST_ATTEMPT = 16;
/** While a better cost is demanded, a violation outweighs a typical change of the cost this many times. */
const DEMAND = 30;
/** A better solution counts for its move up to this many of those. */
const MAX_RECORD = 10;
/** A smaller gain than this, in the same units, is no reason to repeat a round. */
const NEGLIGIBLE = 0.002;
/** Writing down records takes at most this part of the steps, of which it can save up for so many. */
const NOTING = { share: 0.1, saved: 30 } as const;
/** The part of a round after which its state counts as an alternative to the best. */
const COOLED = 0.9;

/** Local search on any model: annealing through infeasible states, whose prices adapt. */
export class Annealer {
  readonly compiled: Compiled;
  /** How often it has found a better solution. */
  records: number = 0;
  /** The values of another solution, about as good as the best: one that the latest round has cooled to. */
  alternative: number[] | undefined = undefined;
  /** Values that the next round starts from, as far as they go. */
  guess: ArrayLike<number> | undefined = undefined;
  /** The objectives of the best solution, each as something to be made small; absent while there is none. */
  private bestCosts: number[] | undefined = undefined;
  private readonly bestValues: Float64Array;
  private readonly walk: Walk;
  private readonly course: Work<never>;
  private wasFeasible: boolean = false;
  private ticks: number = 0;
  private typicalChange: number = 1;
  private tickSteps: number = 0;
  /** The steps by which the records so far will have been paid for. */
  private paidAt: number = 0;

  private constructor(compiled: Compiled, walk: Walk) {
    this.compiled = compiled;
    this.walk = walk;
    this.bestValues = new Float64Array(compiled.variables.length);
    this.course = this.search();
  }

  /** It starts from the `values`, by the variables' indices, where those are not `NaN`. Nothing, if the model does not suit it. */
  static *of(
    model: Model,
    measures: readonly Measure[],
    random: Random,
    isPlain: boolean,
    values?: ArrayLike<number>,
  ): Work<Annealer | undefined> {
    const compiled = yield* compile(model, measures, isPlain);
    const walk = compiled && (yield* Walk.of(compiled, measures, random));
    if (compiled === undefined || walk === undefined || walk.mix.arms.length === 0)
      return undefined;
    return (yield* walk.position.start(values)) ? new Annealer(compiled, walk) : undefined;
  }

  /** The first objective in the best solution, as something to be made small; `Infinity` while there is none. */
  get bestCost(): number {
    return this.bestCosts === undefined ? Infinity : (this.bestCosts.at(0) ?? 0);
  }

  /** Searches for about that many units of the engine's work, but no further than its first solution. Returns how many it took. */
  run(work: number): number {
    const { records } = this;
    let done = 0;
    while (done < work && (records > 0 || this.records === 0)) done += this.course.next().value;
    return done;
  }

  /** The best solution; nothing if its numbers have outgrown what doubles hold exactly. */
  solution(): Solution | undefined {
    const { bestValues, bestCosts = [] } = this;
    const isExact =
      bestCosts.every(Number.isSafeInteger) &&
      bestValues.every((value: number): boolean => value === (value | 0));
    return isExact ? new Solution(this.compiled.model, bestValues) : undefined;
  }

  /** Takes another's solution as the best, if it is better. The mild rounds start from there. */
  adopt(solution: Solution): void {
    const { objectives } = this.compiled.model;
    if (costOfSolution(solution) >= this.bestCost) return;
    this.bestValues.set(solution.toArray());
    this.bestCosts = objectives.map(({ sense, expression }: Objective): number =>
      sense === 'minimize' ? solution.value(expression) : 0 - solution.value(expression),
    );
  }

  /** Completes the given values, and returns whether that gives a new best. If not, the search goes on where it was. */
  *consider(values: ArrayLike<number>): Work<boolean> {
    const { position } = this.walk;
    const { records } = this;
    const own = new Float64Array(this.bestValues.length);
    position.read(own);
    if (yield* position.start(merged(values, own))) this.noteState();
    if (this.records === records) yield* position.start(own);
    return this.records > records;
  }

  /** A decision that causes some of the cost where the search stands, if one is found. */
  culprit(): Node | undefined {
    return this.walk.culprit();
  }

  private *search(): Work<never> {
    const { walk } = this;
    const { decisions, rings, dispatcher, network, targets } = this.compiled;
    const size =
      decisions.length + (rings.at(0)?.successors.length ?? 0) + (dispatcher?.events.length ?? 0);
    const firstLength = Math.max(FIRST_ROUND.least, size / FIRST_ROUND.decisions);
    this.noteState();
    const typical = yield* walk.sample();
    this.typicalChange = typical.change;
    this.tickSteps = TICK * typical.steps;
    if (network.violations.rows.length === targets + 1)
      walk.prices.rebase(targets, 1 / Math.max(1, typical.change));
    walk.prices.reset(typical.change);
    for (let length = FIRST_ATTEMPT * firstLength; this.bestCosts === undefined; length *= 1.5) {
      yield* this.takeGuess();
      walk.prices.reset(typical.change);
      for (let left = length; left > 0 && this.bestCosts === undefined; left--) {
        walk.prices.insist(yield* this.tick(FIRST_TEMPERATURE * typical.change));
      }
    }
    if (this.records === 0) yield* walk.position.start(this.bestValues);
    // A maximum that rows hold up gives annealing little to go by.
    const isPlateau =
      targets > 0 && network.violations.rows.length > targets + 2 && dispatcher === undefined;
    for (const thermostat = new Thermostat(typical.change, firstLength, isPlateau); ;) {
      const { bestCost } = this;
      if (yield* this.takeGuess()) thermostat.interject();
      else if (thermostat.startsFromBest) yield* walk.position.start(this.bestValues);
      yield* thermostat.isDemanding
        ? this.demand(thermostat, typical.change)
        : this.anneal(thermostat);
      thermostat.nextRound(bestCost - this.bestCost > NEGLIGIBLE * typical.change);
    }
  }

  private *takeGuess(): Work<boolean> {
    const { guess, bestValues, bestCosts } = this;
    if (guess === undefined) return false;
    this.guess = undefined;
    yield* this.walk.position.start(bestCosts === undefined ? guess : merged(guess, bestValues));
    this.noteState();
    return true;
  }

  private *anneal(thermostat: Thermostat): Work {
    const { walk } = this;
    const { violations } = this.compiled.network;
    for (let alternative: number[] | undefined; thermostat.progress < 1;) {
      const { climbs } = walk;
      const tries = yield* this.tick(thermostat.temperature);
      walk.prices.adapt(this.wasFeasible, thermostat.fullLength);
      thermostat.advance(tries, walk.climbs - climbs);
      if (thermostat.progress < COOLED || alternative !== undefined || violations.count > 0)
        continue;
      walk.position.read((this.alternative = alternative = []));
    }
  }

  /** Seeks a solution as if there were none, with a better cost as one more constraint. */
  private *demand(thermostat: Thermostat, change: number): Work {
    const { prices } = this.walk;
    const { network, targets } = this.compiled;
    const unit = DEMAND * Math.max(1, change);
    const restore = prices.setAside(unit);
    while (thermostat.progress < 1) {
      network.violations.limit(targets, this.bestCost - 1);
      prices.insist(yield* this.tick(FIRST_TEMPERATURE * unit));
      thermostat.advance(0, 0);
    }
    network.violations.limit(targets, Infinity);
    restore();
  }

  /** Returns its tries. */
  private *tick(temperature: number): Work<number> {
    const { network } = this.compiled;
    const { tries } = this.walk;
    this.wasFeasible = network.violations.count === 0;
    for (const end = network.steps + this.tickSteps; network.steps < end;) {
      const { steps } = network;
      this.burst(Math.min(end, steps + BURST), temperature);
      yield Math.ceil((network.steps - steps) / STEPS_PER_UNIT);
    }
    this.noteState(true);
    if (++this.ticks % TICKS_PER_MIX === 0 || this.ticks < TICKS_PER_MIX) this.walk.mix.adapt();
    return this.walk.tries - tries;
  }

  /** It stands apart from the generators, whose loops V8 optimises less well. */
  private burst(end: number, temperature: number): void {
    const { network } = this.compiled;
    while (network.steps < end) {
      const arm = this.walk.step(temperature);
      if (arm === undefined) continue;
      const { bestCost } = this;
      this.noteState(true);
      if (bestCost < Infinity)
        arm.records += Math.min(MAX_RECORD, (bestCost - this.bestCost) / this.typicalChange);
    }
  }

  /** If it `mayWait`, a flood of records is thinned out. The first never waits, since nothing is owed yet. */
  private noteState(mayWait: boolean = false): void {
    const { bestCosts } = this;
    const { network, costs, variables } = this.compiled;
    if (network.violations.count > 0) return;
    this.wasFeasible = true;
    if (bestCosts !== undefined) {
      let i = 0;
      while (i < costs.length && network.valueOf(costs[i]) === bestCosts[i]) i++;
      if (i === costs.length || network.valueOf(costs[i]) > bestCosts[i]) return;
    }
    const steps = 1 + (variables.length >> 2);
    const price = steps / NOTING.share;
    if (mayWait && this.paidAt > network.steps + NOTING.saved * price) return;
    this.paidAt = Math.max(this.paidAt, network.steps) + price;
    this.bestCosts = costs.map((cost: Node): number => network.valueOf(cost));
    this.records++;
    this.walk.position.read(this.bestValues);
    network.steps += steps;
  }
}

function merged(values: ArrayLike<number>, rest: Float64Array): Float64Array {
  return rest.map((value: number, i: number): number =>
    Number.isNaN(values[i]) ? value : values[i],
  );
}
