import type { Random } from '@tutti-cp/solver';

/** Ranges that variables are to be kept in, by the variables' indices. */
export class Pins {
  readonly variables: number[] = [];
  readonly mins: number[] = [];
  readonly maxes: number[] = [];
  /** How many of them may prove impossible. */
  allowance: number = 0;

  add(variable: number, min: number, max: number): void {
    this.variables.push(variable);
    this.mins.push(min);
    this.maxes.push(max);
  }

  /** Keeps the variables at their values, in random order. */
  static holding(variables: number[], values: readonly number[], random: Random): Pins {
    const pins = new Pins();
    for (const variable of random.shuffle(variables))
      pins.add(variable, values[variable], values[variable]);
    return pins;
  }
}

/** Pins all of a solution but a fragment, which is about that share of it. */
export type Fragment = (share: number, values: readonly number[], random: Random) => Pins;

/** That share of `total`, rounded at random, and at least two. */
export function countOf(share: number, total: number, random: Random): number {
  return Math.min(total, Math.max(2, Math.floor(share * total + random.fraction())));
}
