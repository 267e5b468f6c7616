import { Random, type Work } from '@tutti-cp/solver';
import { type Program, type Row, STEPS_PER_WORK } from '@tutti-cp/solver/linear';
import { Rounding } from './rounding.js';

/** A value this near to a whole number is not worth a cut. */
export const WHOLE = 1e-4;
/** The least distance that a cut must cut off. */
const LEAST_EFFICACY = 1e-3;
/** Of two cuts whose angle has a cosine above this, only the deeper is taken. */
const MAX_PARALLELISM = 0.9;
const MAX_CUTS = 1000;
/** A cut is compared with so many of those taken before it. */
const COMPARED = 50;

export function fractionOf(value: number): number {
  return Math.abs(value - Math.round(value));
}

/** One round of cuts for the solution of a program. They hold in every branch. */
export class Round {
  readonly program: Program;
  readonly rounding: Rounding;
  readonly random: Random = new Random(0);
  private readonly offers: [cut: Row, efficacy: number][] = [];
  private readonly dense: Float64Array;

  constructor(program: Program) {
    this.program = program;
    this.rounding = new Rounding(program);
    this.dense = new Float64Array(program.columns.count);
  }

  get offerCount(): number {
    return this.offers.length;
  }

  /** How deep a new row cuts, or 0. */
  efficacyOf(cut: Row | undefined): number {
    const { columns, values } = this.program;
    this.rounding.steps += 8 * (cut?.length ?? 0);
    return cut?.prepare(columns) === true ? cut.violation(values) : 0;
  }

  /** Returns whether the cut is deep enough to be considered. */
  offer(cut: Row | undefined): boolean {
    const efficacy = this.efficacyOf(cut);
    if (cut === undefined || !(efficacy > LEAST_EFFICACY)) return false;
    this.offers.push([cut, efficacy]);
    return true;
  }

  /** The work of so many steps, and of those that rounding and offers have taken since the last call. */
  work(steps: number): number {
    const total = steps + this.rounding.steps;
    this.rounding.steps = 0;
    return Math.ceil(total / STEPS_PER_WORK);
  }

  /** Adds the deepest cuts that differ enough (Wesselmann and Suhl, 2012), and returns their number. */
  *conclude(): Work<number> {
    const { dense } = this;
    const taken: Row[] = [];
    const offers = this.offers.splice(0);
    offers.sort((a: [Row, number], b: [Row, number]): number => b[1] - a[1]);
    for (const [cut] of offers) {
      let steps = 4 * cut.length;
      for (const [i, column] of cut.columns.entries()) dense[column] = cut.coefficients[i];
      const isRepeat = taken.slice(-COMPARED).some((other: Row): boolean => {
        steps += 4 + other.length;
        return other.activity(dense) > MAX_PARALLELISM * cut.norm * other.norm;
      });
      for (const column of cut.columns) dense[column] = 0;
      if (!isRepeat && taken.push(cut) === MAX_CUTS) break;
      yield this.work(steps);
    }
    this.program.addCuts(taken);
    return taken.length;
  }
}
