/** The container that boxes go into, as the user writes it. */
import { InputError } from '../input/input-error.js';
import { quote } from '../input/text-reader.js';
import type { Settings } from '../problem.js';

export const MAX_DECIMALS = 6;

export interface Sides {
  readonly sizes: readonly number[];
  /** If they are named, as in `length=2440,width=1220`. */
  readonly names: readonly string[] | undefined;
}

export function readContainer({ container, decimal }: Settings): Sides {
  if (container === undefined) {
    throw new InputError('boxes need a container: give --container WxH or WxHxD, as in 120x80');
  }
  const isNamed = container.includes('=');
  const sides = container.split(isNamed ? /[,;]\s*(?=[a-z])/i : /[x×]/i);
  const sizes = sides.map((side: string): number => {
    const text = side.slice(side.indexOf('=') + 1).trim();
    const isUnclear = decimal !== 'comma' && /^[1-9]\d{0,2},\d{3}$/.test(text);
    return isUnclear ? NaN : Number(text.replace(',', '.'));
  });
  const isSize = (size: number): boolean => size > 0 && decimalsOf(size) <= MAX_DECIMALS;
  const nameOf = (side: string): string => side.split('=')[0].trim().toLowerCase();
  if ([2, 3].includes(sizes.length) && sizes.every(isSize))
    return { sizes, names: isNamed ? sides.map(nameOf) : undefined };
  throw new InputError(
    `--container must be two or three positive sizes, as in 120x80, 2.4x2.6x12 or length=2440,width=1220, but is ${quote(container)}`,
  );
}

/** Spreadsheets leave noise in the last digits of what they compute, as in 0.30000000000000004. */
export function decimalsOf(size: number): number {
  const [digits, exponent] = Number(size.toPrecision(14)).toExponential().split('e');
  return Math.max(0, digits.replace('.', '').length - 1 - Number(exponent));
}
