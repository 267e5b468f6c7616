import { type IntExpr, type Objective, isVariable } from '@tutti-cp/concert';
import type { DimensionArgs, FleetCost, FleetReading, Travel } from '@tutti-cp/concert/planning';
import { LinearForm, totalOf } from '@tutti-cp/concert/structure';

/** What a term counts as ranging over at most, when one objective is weighed against the next. */
const MAX_SWING = 2 ** 20;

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
    this.form = weighed(objectives, reading);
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
      const main = lengths.reduce((a: number, b: number): number => (weightOf(b) > weightOf(a) ? b : a));
      if (rateOf(main) > 0) [this.rates[vehicle], this.cost.rates[main][vehicle]] = [rateOf(main), 0];
      return travelOf(main);
    });
    // Multiples of a power of two add up without error.
    const small = 2 ** -Math.ceil(Math.log2(4 * this.travels[0].longest + 1));
    this.tieBreak = this.rates.some(Boolean) ? 0 : small;
    if (this.tieBreak > 0) this.rates.fill(small);
  }
}

/** Each objective outweighs all that the later ones are likely to differ by. Those that doubles cannot hold are left out. */
function weighed(objectives: readonly Objective[], reading: FleetReading): LinearForm {
  const total = new LinearForm();
  let weight = 1;
  for (const [i, { sense, expression }] of objectives.toReversed().entries()) {
    const form = new LinearForm().add(sense === 'minimize' ? 1 : -1, expression);
    total.add(weight, form);
    if (i + 1 < objectives.length) weight *= 1 + Math.ceil(swingOf(form, reading));
  }
  return total.isExact || objectives.length === 1 ? total : weighed(objectives.slice(0, -1), reading);
}

function swingOf(form: LinearForm, reading: FleetReading): number {
  const { layout } = reading;
  const { rates, fees, curved, rest } = reading.costOf(form);
  const alongRoutes = layout.args.dimensions.map((dimension: DimensionArgs, i: number): number => {
    const [down, up] = layout.reach(dimension);
    return 2 * (up - down) * rates[i].reduce((a: number, b: number): number => Math.max(a, Math.abs(b)), 0);
  });
  const others = [...curved.terms, ...rest.terms].map(([term, factor]: [IntExpr, number]): number =>
    Math.abs(factor) * Math.min(MAX_SWING, isVariable(term) ? term.domain.max - term.domain.min : Infinity),
  );
  return totalOf([...alongRoutes, ...fees.map(Math.abs), ...others]);
}
