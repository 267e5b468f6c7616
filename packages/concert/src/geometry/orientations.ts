import { ModelError } from '../errors.js';

/** Six dimensions that all turn have 720 orientations. */
const MAX_TURNING_DIMENSIONS = 6;

/** The distinct ways to permute the sizes among the `turning` dimensions; the given one is first. */
export function orientationsOf(sizes: readonly number[], turning: readonly number[]): number[][] {
  if (turning.length > MAX_TURNING_DIMENSIONS) {
    throw new ModelError(`rotatable: at most ${MAX_TURNING_DIMENSIONS} dimensions can turn`);
  }
  const found = new Map<string, number[]>([[sizes.join(), [...sizes]]]);
  // The iteration takes in what is added on the way, and swaps reach every permutation.
  for (const known of found.values()) {
    for (let i = 1; i < turning.length; i++) {
      const swapped = [...known];
      swapped[turning[i]] = known[turning[i - 1]];
      swapped[turning[i - 1]] = known[turning[i]];
      if (!found.has(swapped.join())) found.set(swapped.join(), swapped);
    }
  }
  return [...found.values()];
}
