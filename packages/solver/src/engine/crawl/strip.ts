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

function modulo(value: bigint, modulus: bigint): bigint {
  return value - modulus * floorDivide(value, modulus);
}
