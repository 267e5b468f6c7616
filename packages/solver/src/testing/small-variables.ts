import type { IntVar, Model } from '@tutti-cp/concert';
import type { Random } from '../branching/random.js';

/** Where the values of a random variable lie. */
export interface SmallRange {
  /** The default is -3. */
  readonly min?: number;
  /** The default is 3. */
  readonly max?: number;
  /** The most values that it may have. The default is 5. */
  readonly size?: number;
}

/** A random integer from `min` to `max`, both included. */
export function between(random: Random, min: number, max: number): number {
  return min + random.below(max - min + 1);
}

/** A new variable with a few values: mostly an interval, often with holes, sometimes fixed. */
export function smallVariable(
  model: Model,
  random: Random,
  { min = -3, max = 3, size = 5 }: SmallRange = {},
): IntVar {
  const name = `x${model.variables.length}`;
  const most = Math.min(size, max - min + 1);
  const shape = random.below(10);
  const count = shape === 0 ? 1 : Math.max(between(random, 1, most), between(random, 1, most));
  if (shape < 7) {
    const first = between(random, min, max - count + 1);
    return model.intVar(first, first + count - 1, name);
  }
  const values = new Set<number>();
  while (values.size < count) values.add(between(random, min, max));
  return model.intVar(values, name);
}

/** An array of `smallVariable`s. */
export function smallVariables(
  model: Model,
  random: Random,
  count: number,
  range: SmallRange = {},
): IntVar[] {
  return Array.from({ length: count }, (): IntVar => smallVariable(model, random, range));
}
