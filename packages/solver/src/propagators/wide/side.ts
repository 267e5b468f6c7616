import { type Variable, negated } from '../../engine/literal.js';
import type { Floor, Priority, Propagator } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { Store } from '../../engine/store.js';
import type { Digits } from '../../primitives/digits.js';

/** One bound of a number in digits: its minimum, or with a negative sign that of its negation. */
export class Side {
  private readonly variables: readonly Variable[];
  private readonly scales: readonly number[];
  private readonly offset: number;

  constructor({ variables, high }: Digits, sign: number) {
    this.variables = sign > 0 ? variables : variables.map(negated);
    this.scales = [high.scale, 1].slice(0, variables.length);
    this.offset = sign * high.offset;
  }

  min(store: Store): number {
    return this.variables.reduce(
      (total: number, variable: Variable, i: number): number =>
        total + this.scales[i] * store.min(variable),
      this.offset,
    );
  }

  /** Raises the digits as far as `bound` demands, which the minima of the `grounds` imply. */
  raise(store: Store, bound: number, grounds: readonly Side[]): boolean {
    const { variables, scales } = this;
    if (bound <= this.min(store)) return true;
    return variables.every((variable: Variable, i: number): boolean => {
      const other = variables.length > 1 ? variables[1 - i] : undefined;
      const rest = other === undefined ? 0 : scales[1 - i] * store.max(other);
      // Far out of range the result is rounded, but it fails all the same.
      const least = Math.ceil((bound - (this.offset + rest)) / scales[i]);
      if (least <= store.min(variable)) return true;
      const reason = store.reason();
      if (other !== undefined) reason.atMost(other, store.max(other));
      for (const side of grounds) side.explain(reason);
      return store.setMin(variable, least, reason.done());
    });
  }

  /** What it means for one of the digits that this is at least `other`. */
  floorOf(digit: Variable, other: Side): Floor {
    const at = this.variables.indexOf(digit);
    return {
      scale: this.scales[at],
      variables: [...other.variables, ...this.variables.toSpliced(at, 1).map(negated)],
      coefficients: [...other.scales, ...this.scales.toSpliced(at, 1)],
      constant: other.offset - this.offset,
    };
  }

  private explain(reason: Reason): void {
    for (const variable of this.variables) reason.atLeast(variable, reason.min(variable));
  }
}

/** A rule on the bounds of numbers in digits. */
export abstract class DigitRule implements Propagator {
  readonly priority: Priority = 'fast';
  /** The minimum of each number, and that of its negation. */
  protected readonly mins: readonly Side[];
  protected readonly maxes: readonly Side[];
  private readonly variables: ReadonlySet<Variable>;

  constructor(numbers: readonly Digits[], sign: number = 1) {
    this.variables = new Set(numbers.flatMap((each: Digits): Variable[] => each.variables));
    this.mins = numbers.map((each: Digits): Side => new Side(each, sign));
    this.maxes = numbers.map((each: Digits): Side => new Side(each, -sign));
  }

  post(store: Store): void {
    for (const variable of this.variables) store.onBounds(variable);
  }

  abstract propagate(store: Store): boolean;
}
