import {
  Combination,
  MAX_SCALE,
  type Program,
  MAX_MAGNITUDE,
  type Row,
} from '@tutti-cp/solver/linear';

/** A cut tells at most this many fractions of the divisor apart, which keeps its numbers small. */
const RESOLUTION = 1024;
/** A side that is nearer than this to a multiple of the divisor gives a cut too shallow to trust. */
const LEAST_FRACTION = 0.02;

/** A multiple of a row at one side. Its slack is `sign * (side - activity)`, and never negative. */
interface Part {
  readonly row: Row;
  readonly multiplier: number;
  readonly sign: number;
}

function remainder(value: number, divisor: number): number {
  return ((value % divisor) + divisor) % divisor;
}

/**
 * Mixed-integer rounding (Marchand and Wolsey, Operations Research 49, 2001), in whole numbers.
 *
 * Rows are added up as equations with their slacks, and each column is measured from its nearer bound,
 * so that all unknowns are whole and not negative. Any rising superadditive function of the
 * coefficients then gives a valid row. With the multipliers of a row of the tableau that is Gomory's
 * cut, and with multipliers of 1 and a divisor of 2 a zero-half cut.
 */
export class Rounding {
  /** The steps taken, for the owner to collect. */
  steps: number = 0;
  private readonly program: Program;
  private readonly equation: Combination;
  private readonly cut: Combination;
  private readonly parts: Part[] = [];

  constructor(program: Program) {
    this.program = program;
    this.equation = new Combination(program.columns.count);
    this.cut = new Combination(program.columns.count);
  }

  clear(): this {
    this.equation.clear();
    this.parts.length = 0;
    return this;
  }

  /** Adds a whole multiple of a row, at the side that is nearer to the solution. See `Combination.add`. */
  add(row: Row, multiplier: number): this {
    if (multiplier === 0 || row.isRedundant) return this;
    const sign = this.nearerSideOf(row);
    this.equation.addSide(row, multiplier, sign * row.limit(sign));
    if (!row.isEquation) this.parts.push({ row, multiplier, sign });
    this.steps += 4 * row.length;
    return this;
  }

  /** 1 for the upper side, and -1 for the lower. */
  nearerSideOf(row: Row): number {
    if (row.lower === -Infinity || row.isEquation) return 1;
    return 2 * row.activity(this.program.values) >= row.lower + row.upper ? 1 : -1;
  }

  /** The bound that the column is measured from. */
  originOf(column: number): number {
    const { min, max } = this.program.columns;
    return 2 * this.program.values[column] > min[column] + max[column] ? max[column] : min[column];
  }

  /** The cut that rounding the sum by a whole divisor gives. */
  round(divisor: number): Row | undefined {
    const { equation, cut } = this;
    const { min } = this.program.columns;
    let side = equation.bound;
    for (let i = 0; i < equation.length; i++) {
      side -= equation.coefficientAt(i) * this.originOf(equation.columnAt(i));
    }
    this.steps += 4 * equation.length;
    const fraction = remainder(side, divisor);
    const room = divisor - fraction;
    if (divisor > MAX_SCALE || Math.min(fraction, room) < LEAST_FRACTION * divisor)
      return undefined;
    const unit = Math.min(room, RESOLUTION);
    const rounded = (value: number): number => {
      const rest = remainder(value, divisor);
      const whole = unit * ((value - rest) / divisor);
      return rest > fraction ? whole + Math.floor((unit * (rest - fraction)) / room) : whole;
    };

    cut.clear();
    let magnitude = Math.abs((cut.bound = rounded(side)));
    for (let i = 0; i < equation.length; i++) {
      const column = equation.columnAt(i);
      const origin = this.originOf(column);
      const sign = origin === min[column] ? 1 : -1;
      const coefficient = sign * rounded(sign * equation.coefficientAt(i));
      cut.addTerm(column, coefficient, origin);
      magnitude += Math.abs(coefficient) * (1 + Math.abs(origin));
    }
    for (const { row, multiplier, sign } of this.parts) {
      const coefficient = rounded(sign * multiplier);
      cut.addSide(row, -sign * coefficient, sign * row.limit(sign));
      magnitude += Math.abs(coefficient) * row.magnitude;
    }
    this.steps += 24 * equation.length + cut.steps;
    return magnitude <= MAX_MAGNITUDE ? cut.toRow() : undefined;
  }
}
