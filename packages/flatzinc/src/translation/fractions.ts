/** Floats that integers decide, as exact fractions. */
import { type IntExpr, type Operand, scalarProduct } from '@tutti-cp/concert';
import { greatestCommonDivisor } from '@tutti-cp/concert/structure';
import { FlatZincError } from '../errors.js';
import type { Fraction } from '../value.js';

const MAX_PLACES = 9;
const MAX_DENOMINATOR = 100_000;
/** MiniZinc folds constants in doubles, so 3 * 0.1 arrives a few last bits off. */
const TOLERANCE = 2e-14;

/** The short decimal, or else the simple fraction, that the number stands for. */
export function fractionOf(value: number): Fraction {
  const isNear = (denominator: number): boolean => {
    const product = value * denominator;
    return (
      Math.abs(product - Math.round(product)) <= TOLERANCE * Math.abs(product) &&
      Math.abs(product) < (denominator === 1 ? 2 ** 53 : 1e12)
    );
  };
  const candidates = Array.from(
    { length: MAX_PLACES + 1 },
    (_: unknown, places: number): number => 10 ** places,
  );
  // The denominators of its continued fraction.
  for (
    let [rest, before, last] = [Math.abs(value) % 1, 0, 1];
    rest > 0 && last <= MAX_DENOMINATOR;
    rest = (1 / rest) % 1
  ) {
    [before, last] = [last, Math.floor(1 / rest) * last + before];
    if (last <= MAX_DENOMINATOR) candidates.push(last);
  }
  const denominator = candidates.find(isNear);
  if (denominator !== undefined) return { numerator: Math.round(value * denominator), denominator };
  throw new FlatZincError(
    `${value} needs more digits than fit: state the precision in the model, as in round(10000 * x) / 10000`,
  );
}

/** The numerators over one denominator. */
export function aligned(
  fractions: readonly Fraction[],
): [numerators: Operand[], denominator: number] {
  const common = commonDenominator(
    fractions.map(({ denominator }: Fraction): number => denominator),
  );
  const numerators = fractions.map(({ numerator, denominator }: Fraction): Operand => {
    if (typeof numerator === 'number') return exact(numerator * (common / denominator));
    return denominator === common ? numerator : numerator.times(common / denominator);
  });
  return [numerators, common];
}

/** The sum of `factors[i] * terms[i]`, where the factors are constants. */
export function combination(
  factors: readonly Fraction[],
  terms: readonly Fraction[],
): Fraction & { readonly numerator: IntExpr } {
  const parts = factors.map(({ numerator, denominator }: Fraction, i: number): Fraction => {
    const product = exact(denominator * terms[i].denominator);
    const divisor = greatestCommonDivisor([Math.abs(numerator as number), product]);
    return { numerator: (numerator as number) / divisor, denominator: product / divisor };
  });
  const [coefficients, denominator] = aligned(parts);
  return {
    numerator: scalarProduct(
      coefficients as number[],
      terms.map(({ numerator }: Fraction): Operand => numerator),
    ),
    denominator,
  };
}

/** `a / b` for constants. */
export function quotient(a: Fraction, b: Fraction): Fraction {
  const [[top, bottom]] = aligned([a, b]) as [number[], number];
  return { numerator: top * Math.sign(bottom), denominator: Math.abs(bottom) };
}

function commonDenominator(denominators: readonly number[]): number {
  return denominators.reduce(
    (a: number, b: number): number => exact(a * (b / greatestCommonDivisor([a, b]))),
    1,
  );
}

export function exact(whole: number): number {
  if (Number.isSafeInteger(whole)) return whole;
  throw new FlatZincError(
    'its floats need more digits than fit together: round them in the model, as in round(100 * x) / 100',
  );
}
