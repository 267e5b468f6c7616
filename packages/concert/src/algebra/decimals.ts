/**
 * Decimals are whole numbers of their last place. Where an operator gets one, it is made over whole numbers and its
 * value is wrapped, so that a solver never sees a decimal.
 */
import { ModelError } from '../errors.js';
import type { IntExpr, Operand } from '../expression.js';
import { type ValueOf, defineExpression, withDecimals } from '../kind.js';
import { DECIMAL, parameter } from '../parameter.js';
import { abs, conditional, element, linear, max, min, times } from './arithmetic.js';
import { compare } from './logic.js';

const MAX_PLACES = 9;
/** Decimals of up to 15 digits come back from a double as they went in. */
const MAX_WHOLE = 1e15;

export const decimal = defineExpression({
  name: DECIMAL,
  parameters: { term: parameter.operand, places: parameter.integer },
  validate: ({ term, places }): string | undefined =>
    places > 0 && places <= MAX_PLACES && typeof term === 'object'
      ? undefined
      : `"${term}" cannot have ${places} places`,
  evaluate: ({ term, places }, value: ValueOf): number => inUnits(value(term), places),
});

/** Of each comparison of decimals, the places by which its sides have been shifted. */
export const comparedPlaces: WeakMap<IntExpr, number> = new WeakMap();

export function inUnits(whole: number, places: number = 0): number {
  if (places > 0 && Math.abs(whole) >= MAX_WHOLE)
    throw new ModelError(`${whole}e-${places} has too many digits to be exact`);
  return whole / 10 ** places;
}

export function scaled(term: IntExpr, places: number = 0): IntExpr {
  return places === 0 ? term : decimal.create({ term, places });
}

/** The fewest with which it is written. */
export function placesOf(operand: Operand): number {
  if (!Number.isFinite(operand))
    return operand && decimal.matches(operand) ? operand.args.places : 0;
  for (let places = 0; places <= MAX_PLACES; places++)
    if (Number((operand as number).toFixed(places)) === operand) return places;
  throw new ModelError(
    `${operand} has more than ${MAX_PLACES} decimals: state the precision, as in Number(value.toFixed(4))`,
  );
}

function mostPlacesOf(operands: readonly Operand[]): number {
  return operands.reduce(
    (most: number, each: Operand): number => Math.max(most, placesOf(each)),
    0,
  );
}

/** The operand times `10 ** places`, which must make it whole. */
function wholeOf(operand: Operand, places: number): Operand {
  if (typeof operand === 'number') return Math.round(operand * 10 ** places);
  const [term, factor] = [
    decimal.matches(operand) ? operand.args.term : operand,
    10 ** (places - placesOf(operand)),
  ];
  return factor === 1 ? term : linear.create({ coefficients: [factor], terms: [term] });
}

export function provideDecimals(): void {
  const bare = (operand: Operand): Operand => wholeOf(operand, placesOf(operand));
  withDecimals.set(
    linear,
    ({ coefficients, terms }: Record<string, unknown>): IntExpr | undefined => {
      const [factors, items] = [coefficients, terms].map((list: unknown): Operand[] =>
        Array.from((list ?? []) as Operand[]),
      );
      const places = items.reduce(
        (most: number, item: Operand, i: number): number =>
          Math.max(most, placesOf(item) + placesOf(factors[i])),
        0,
      );
      const wholes = factors.map(
        (factor: Operand, i: number): number =>
          wholeOf(factor, places - placesOf(items[i])) as number,
      );
      return places > 0
        ? scaled(linear.create({ coefficients: wholes, terms: items.map(bare) }), places)
        : undefined;
    },
  );
  withDecimals.set(times, (args: Record<string, unknown>): IntExpr | undefined => {
    const { left, right } = args as Record<string, Operand>;
    const places = placesOf(left) + placesOf(right);
    if (places > 0 && typeof right === 'number')
      return linear.create({ coefficients: [right], terms: [left] });
    return places > 0
      ? scaled(times.create({ left: bare(left), right: bare(right) }), places)
      : undefined;
  });
  // These arguments of each have one unit, which is that of its value too.
  for (const [kind, ...names] of [
    [abs, 'term'],
    [min, 'terms'],
    [max, 'terms'],
    [element, 'items'],
    [conditional, 'whenTrue', 'whenFalse'],
    [compare, 'left', 'right'],
  ] as const) {
    withDecimals.set(kind, (args: Record<string, unknown>): IntExpr | undefined => {
      const given = names.map((name: string): Operand | Operand[] =>
        ArrayBuffer.isView(args[name])
          ? Array.from(args[name] as Float64Array)
          : (args[name] as Operand),
      );
      const places = mostPlacesOf(given.flat());
      if (places === 0) return undefined;
      const shifted = { ...args };
      for (const [i, each] of given.entries())
        shifted[names[i]] = Array.isArray(each)
          ? each.map((item: Operand): Operand => wholeOf(item, places))
          : wholeOf(each, places);
      const node = kind.create(shifted as never);
      if (kind !== compare) return scaled(node, places);
      comparedPlaces.set(node, places);
      return node;
    });
  }
}
