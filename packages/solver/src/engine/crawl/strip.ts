import { floorDivide } from '@tutti-cp/concert/structure';

/**
 * The least `x >= from` for which some integer `y` has `low <= a * x - b * y <= high`. The positive
 * `a` and `b` have no common divisor and `low <= high`, so there is one.
 */
export function leastInStrip(
  a: bigint,
  b: bigint,
  low: bigint,
  high: bigint,
  from: bigint,
): bigint {
  const residue = modulo(a * from - low, b);
  if (residue <= high - low) return from;
  return from + leastMultiple(a % b, b, b - residue, b - residue + high - low);
}

/**
 * The least `t` for which `step * t mod modulus` lies from `low` to `high`, both between 0 and the
 * modulus. If the first lap steps over that range, the number of laps is the answer to the same
 * question with `step` as the modulus, so the numbers shrink as in Euclid's algorithm.
 */
function leastMultiple(step: bigint, modulus: bigint, low: bigint, high: bigint): bigint {
  const reaching = (target: bigint): bigint => (target + step - 1n) / step;
  if (step * reaching(low) <= high) return reaching(low);
  const laps = leastMultiple(modulus % step, step, modulo(-high, step), modulo(-low, step));
  return reaching(low + laps * modulus);
}

/** The integers that are `residue` plus a multiple of `modulus`. */
export interface Congruence {
  readonly residue: bigint;
  readonly modulus: bigint;
}

export function leastIn({ residue, modulus }: Congruence, from: bigint): bigint {
  return from + modulo(residue - from, modulus);
}

/** The integers that are in both, if there are any: the Chinese remainder theorem. */
export function meet(first: Congruence, second: Congruence): Congruence | undefined {
  let [divisor, rest] = [first.modulus, second.modulus];
  while (rest !== 0n) [divisor, rest] = [rest, divisor % rest];
  const gap = second.residue - first.residue;
  if (gap % divisor !== 0n) return undefined;
  const [step, period] = [first.modulus / divisor, second.modulus / divisor];
  const steps = leastInStrip(step, period, gap / divisor, gap / divisor, 0n);
  return { residue: first.residue + steps * first.modulus, modulus: first.modulus * period };
}

function modulo(value: bigint, modulus: bigint): bigint {
  return value - modulus * floorDivide(value, modulus);
}
