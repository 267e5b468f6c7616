import { type Relaxer, Sum, type Variable, negated } from '@tutti-cp/solver';

/** The values of one variable that rows have asked about, each with the sum that is 1 if it is taken. */
export class Encoding {
  private readonly relaxer: Relaxer;
  private readonly variable: Variable;
  private readonly indicators: Map<number, Sum> = new Map();

  constructor(relaxer: Relaxer, variable: Variable) {
    this.relaxer = relaxer;
    this.variable = variable;
  }

  indicatorOf(value: number): Sum {
    const { extraction } = this.relaxer;
    let indicator = this.indicators.get(value);
    if (indicator === undefined) {
      const literal = extraction.store.equals(this.variable, value);
      this.indicators.set(value, (indicator = extraction.addLiteral(new Sum(), 1, literal)));
    }
    return indicator;
  }

  /** The value whose indicator is greatest; `NaN` if they leave more to the values that have none. */
  likeliest(valueOf: (sum: Sum) => number): number {
    let [best, most, rest] = [NaN, 0, 1];
    for (const [value, indicator] of this.indicators) {
      const weight = valueOf(indicator);
      if (weight > most) [best, most] = [value, weight];
      rest -= weight;
    }
    return most >= rest ? best : NaN;
  }

  /**
   * Says that at most one of the values is taken, and if `isTied` what that means for the variable.
   * Where none is, the variable lies between the least and the greatest of its other values.
   */
  addRows(isTied: boolean): void {
    const { relaxer, variable, indicators } = this;
    const taken = new Sum();
    for (const indicator of indicators.values()) taken.addSum(1, indicator);
    const least = this.firstUnlisted(1);
    if (least === undefined) relaxer.equal(taken, 1);
    else relaxer.atMost(taken, 1);
    if (!isTied) return;

    const beyond = (rest: number): Sum => {
      const difference = new Sum(-rest).add(1, variable);
      for (const [value, indicator] of indicators) difference.addSum(rest - value, indicator);
      return difference;
    };
    const greatest = this.firstUnlisted(-1);
    if (least === undefined || greatest === undefined || least === greatest) {
      return relaxer.equal(beyond(least ?? relaxer.extraction.store.min(variable)), 0);
    }
    relaxer.atMost(beyond(greatest), 0);
    relaxer.atMost(beyond(least).times(-1), 0);
  }

  /** The first value without an indicator, going up or down. */
  private firstUnlisted(direction: number): number | undefined {
    const { store } = this.relaxer.extraction;
    const signed = direction > 0 ? this.variable : negated(this.variable);
    let value = store.min(signed);
    while (value <= store.max(signed) && this.indicators.has(direction * value)) {
      value = store.nextValue(signed, value);
    }
    return value <= store.max(signed) ? direction * value + 0 : undefined;
  }
}
