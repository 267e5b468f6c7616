import type { Store } from '../../engine/store.js';
import { type Variable, negated } from '../../engine/literal.js';

/** Auxiliaries have negative handles, which pair up with their negations as the engine's do. */
export function isAuxiliary(variable: Variable): boolean {
  return variable < 0;
}

/** Of a variable and its negation, the one that a column stands for. */
export function positive(variable: Variable): Variable {
  return Math.min(variable, negated(variable));
}

/** The unknowns of a relaxation, all of them whole numbers, with the bounds that hold in every branch. */
export class Columns {
  readonly variables: Variable[] = [];
  readonly min: number[] = [];
  readonly max: number[] = [];
  /**
   * Whether the column takes its bounds from the engine. An auxiliary cannot, and the objective's own
   * variable must not: held at the bound just proven, it would make every multiplier zero.
   */
  readonly follows: boolean[] = [];
  private readonly byVariable: Map<Variable, number> = new Map();

  get count(): number {
    return this.variables.length;
  }

  /** The column of a positive variable, if it has one. */
  find(variable: Variable): number | undefined {
    return this.byVariable.get(variable);
  }

  /** The same, made if need be. The store must be at the root. */
  of(store: Store, variable: Variable): number {
    return this.find(variable) ?? this.add(variable, store.min(variable), store.max(variable));
  }

  /** A new unknown between 0 and 1, which the engine knows nothing of. */
  newAuxiliary(): Variable {
    return this.variables[this.add(-2 * (this.count + 1), 0, 1)];
  }

  /** Takes back all but the first so many. */
  truncate(count: number): void {
    if (count === this.count) return;
    for (const variable of this.variables.splice(count)) this.byVariable.delete(variable);
    this.min.length = this.max.length = this.follows.length = count;
  }

  /** Returns a function that brings the present bounds back. */
  save(): () => void {
    const [min, max] = [this.min.slice(), this.max.slice()];
    return (): void => {
      for (let column = 0; column < min.length; column++) {
        this.min[column] = min[column];
        this.max[column] = max[column];
      }
    };
  }

  rangeOf(column: number): number {
    return this.max[column] - this.min[column];
  }

  private add(variable: Variable, min: number, max: number): number {
    this.byVariable.set(variable, this.count);
    this.min.push(min);
    this.max.push(max);
    this.follows.push(!isAuxiliary(variable));
    return this.variables.push(variable) - 1;
  }
}
