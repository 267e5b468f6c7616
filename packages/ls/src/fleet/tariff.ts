import type { Objective } from '@tutti-cp/concert';
import type { DimensionArgs, FleetCost, FleetReading, Travel } from '@tutti-cp/concert/planning';
import { type LinearForm, totalOf } from '@tutti-cp/concert/structure';
import { roughSwingOf, weighed } from '../remainder/weighing.js';

/** The objectives as one number, in the parts that a plan keeps up to date. */
export class Tariff {
  readonly form: LinearForm;
  readonly cost: FleetCost;
  /** For each vehicle, the lengths that most of its cost goes by, and their rate. Those have left `cost.rates`. */
  readonly travels: readonly Travel[];
  readonly rates: Float64Array;
  /** If no length has a cost, they all have this small rate, to break ties. Otherwise it is 0. */
  readonly tieBreak: number;

  constructor(reading: FleetReading, objectives: readonly Objective[]) {
    const { layout } = reading;
    const { dimensions } = layout.args;
    this.form = weighed(objectives, (form: LinearForm): number => swingOf(form, reading));
    this.cost = reading.costOf(this.form);
    this.rates = new Float64Array(layout.vehicles);
    const lengths = [...dimensions.keys()].filter((i: number): boolean => {
      const { travels, waits, amounts } = dimensions[i];
      return travels !== undefined && !waits && !amounts.some(Boolean);
    });
    this.travels = Array.from(this.rates, (_: number, vehicle: number): Travel => {
      if (lengths.length === 0) return layout.travels[0];
      const rateOf = (i: number): number => this.cost.rates[i][vehicle] * dimensions[i].rate;
      const travelOf = (i: number): Travel => layout.travelOf(dimensions[i], vehicle) as Travel;
      const weightOf = (i: number): number => rateOf(i) * travelOf(i).longest;
      const main = lengths.reduce((a: number, b: number): number =>
        weightOf(b) > weightOf(a) ? b : a,
      );
      if (rateOf(main) > 0)
        [this.rates[vehicle], this.cost.rates[main][vehicle]] = [rateOf(main), 0];
      return travelOf(main);
    });
    // Multiples of a power of two add up without error.
    const small = 2 ** -Math.ceil(Math.log2(4 * this.travels[0].longest + 1));
    this.tieBreak = this.rates.some(Boolean) ? 0 : small;
    if (this.tieBreak > 0) this.rates.fill(small);
  }
}

function swingOf(form: LinearForm, reading: FleetReading): number {
  const { layout } = reading;
  const { rates, fees, curved, rest } = reading.costOf(form);
  const alongRoutes = layout.args.dimensions.map((dimension: DimensionArgs, i: number): number => {
    const [down, up] = layout.reach(dimension);
    return (
      2 *
      (up - down) *
      rates[i].reduce((a: number, b: number): number => Math.max(a, Math.abs(b)), 0)
    );
  });
  return totalOf([...alongRoutes, ...fees.map(Math.abs), roughSwingOf(curved), roughSwingOf(rest)]);
}
