import type { Model } from '@tutti-cp/concert';
import type { LinearForm } from '@tutti-cp/concert/structure';
import type { Random } from '@tutti-cp/solver';
import { WholeSpecialist } from '../remainder/whole-specialist.js';
import { Beam, MAX_BEAM } from './beam.js';
import type { LineSearch } from './line-search.js';
import type { Limit, Line, Rota } from './rota.js';

/** How sharply the price of a link follows its excess, against its weight, at the start and the end of a round. */
const STIFFNESS = { first: 0.02, last: 0.5 } as const;
/** The part of that by which a multiplier follows in each pass. */
const PACE = 0.3;
/** What is added to each price at random, at most, so that equal paths take turns. */
const NOISE = 0.1;
/** The passes over all lines in the first round, and how much longer each next one is. */
const FIRST_ROUND = 10;
const GROWTH = 2;
/** Of the beam. It is wider while a line has no path. */
const WIDTH = 16;

/**
 * Lines take turns to choose their best path, at prices for the links that an augmented Lagrangian sets (the
 * alternating direction method, as Yao et al. use it for routes; Transportation Research B 129, 2019). In a
 * round the prices begin as soft as those of the linear relaxation, and end as the true costs.
 */
export class RotaSpecialist extends WholeSpecialist {
  readonly structure: string = 'lines of variables that sums link';
  private readonly rota: Rota;
  private readonly searches: readonly LineSearch[];
  private readonly beam: Beam;
  /** By link. A hard one has a finite scale for its prices. */
  private readonly excesses: Float64Array;
  private readonly multipliers: Float64Array;
  private readonly weights: Float64Array;
  private readonly scales: Float64Array;
  /** By line, without the links. */
  private readonly costs: Float64Array;
  private steps: number = 0;

  constructor(
    model: Model,
    form: LinearForm,
    rota: Rota,
    searches: readonly LineSearch[],
    hint: ArrayLike<number>,
    random: Random,
  ) {
    super(model, form, undefined, hint, random);
    const { lines, links } = (this.rota = rota);
    const mostOf = (size: (line: Line) => number): number =>
      lines.reduce((most: number, line: Line): number => Math.max(most, size(line)), 0);
    this.searches = searches;
    this.beam = new Beam(
      mostOf(({ variables }: Line): number => variables.length),
      mostOf(({ totals }: Line): number => totals.length),
    );
    this.excesses = Float64Array.from(links, ({ constant }: Limit): number => constant);
    this.multipliers = new Float64Array(links.length);
    this.weights = Float64Array.from(links, ({ weight }: Limit): number => weight);
    const dearest = [...form.terms.values()].reduce(
      (most: number, factor: number): number => Math.max(most, Math.abs(factor)),
      1,
    );
    this.scales = this.weights.map((weight: number): number =>
      weight < Infinity ? weight : 4 * dearest,
    );
    this.costs = new Float64Array(lines.length).fill(Infinity);
    this.outlook = 'struggle';
  }

  protected *search(): Generator<number, never> {
    const order = Int32Array.from(this.searches.keys());
    // The hint draws each line to itself for one pass.
    if (this.values.some((value: number): boolean => !Number.isNaN(value)))
      yield* this.pass(order, 1, this.values.slice());
    for (let length = FIRST_ROUND; ; length *= GROWTH) {
      for (let done = 0; done < length; done++) {
        const stiffness = STIFFNESS.first * (STIFFNESS.last / STIFFNESS.first) ** (done / length);
        yield* this.pass(order, stiffness);
        const { multipliers, excesses, scales, weights } = this;
        for (let link = 0; link < multipliers.length; link++)
          multipliers[link] = Math.max(
            0,
            Math.min(
              weights[link],
              multipliers[link] + PACE * stiffness * scales[link] * excesses[link],
            ),
          );
      }
      for (let before = NaN; !(this.cost >= before);) {
        before = this.cost;
        yield* this.pass(order, Infinity);
      }
      // If the links or the totals are too tight for it, annealing must help.
      if (this.records === 0 && this.cost === Infinity)
        this.setting = { ...this.setting, seesAll: false };
    }
  }

  protected note(): void {
    this.isAdopted = false;
    if (!this.record(this.cost)) return;
    for (const [line, { path, diagram }] of this.searches.entries())
      for (const [position, { index }] of this.rota.lines[line].variables.entries())
        this.put(index, diagram.effects[path[position]].value);
  }

  private get cost(): number {
    const { excesses, weights, rota } = this;
    let cost = rota.cost.constant;
    for (const own of this.costs) cost += own;
    for (let link = 0; link < excesses.length; link++)
      if (excesses[link] > 0)
        cost += weights[link] * (rota.links[link].isStep ? 1 : excesses[link]);
    this.steps += excesses.length + this.costs.length;
    return cost;
  }

  private *pass(
    order: Int32Array,
    stiffness: number,
    hint?: Float64Array,
  ): Generator<number, void> {
    for (const line of this.random.shuffle(order)) {
      const search = this.searches[line];
      this.count(search, -1);
      this.price(search, stiffness);
      if (hint !== undefined) this.favour(line, hint);
      for (
        let width = WIDTH;
        width === WIDTH || (!search.isPlaced && width <= MAX_BEAM);
        width *= 2
      )
        search.improve(this.beam, width);
      this.count(search, 1);
      if (search.isPlaced) this.costs[line] = search.cost;
      this.note();
      yield this.steps + search.steps;
      this.steps = search.steps = 0;
    }
  }

  /** Adds a line to the links, or takes it out. */
  private count({ path, diagram, isPlaced }: LineSearch, sign: number): void {
    for (let position = 0; position < path.length && isPlaced; position++) {
      const { links } = diagram.effects[path[position]];
      for (let i = 0; i < links.length; i += 2) this.excesses[links[i]] += sign * links[i + 1];
    }
  }

  private price({ prices, diagram: { effects } }: LineSearch, stiffness: number): void {
    const { excesses, multipliers, scales, weights, random } = this;
    for (let effect = 0; effect < effects.length; effect++) {
      const { cost, links } = effects[effect];
      let price = cost + (stiffness < Infinity ? NOISE : 1e-4) * random.fraction();
      for (let i = 0; i < links.length; i += 2) {
        const link = links[i];
        const middle = excesses[link] + links[i + 1] / 2;
        const slope =
          stiffness < Infinity
            ? multipliers[link] + stiffness * scales[link] * middle
            : middle > 0
              ? 100 * scales[link]
              : 0;
        if (slope > 0) price += links[i + 1] * (slope < weights[link] ? slope : weights[link]);
      }
      prices[effect] = price;
    }
    this.steps += 10 * effects.length;
  }

  private favour(line: number, hint: Float64Array): void {
    const { prices, diagram } = this.searches[line];
    const pull =
      1 +
      prices.reduce((most: number, price: number): number => Math.max(most, Math.abs(price)), 0) *
        100;
    for (const [effect, { index, value }] of diagram.effects.entries())
      if (hint[index] === value) prices[effect] -= pull;
  }
}
