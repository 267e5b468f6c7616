import { type IntExpr, MAX_VALUE, type Operand, element, kinds } from '@tutti-cp/concert';
import { asExpression } from '@tutti-cp/concert/structure';
import type { Extraction } from '@tutti-cp/solver';

/** The least value of a size. A box with a negative one is absent, so those do not count. */
export function leastOf(extraction: Extraction, size: Operand): number {
  return Math.max(0, extraction.view(size).min());
}

export function multiply(factors: readonly number[]): number {
  return factors.reduce((product: number, factor: number): number => product * factor, 1);
}

export function without<Item>(items: readonly Item[], position: number): Item[] {
  return items.filter((_: Item, i: number): boolean => i !== position);
}

/** The product of sizes that are not negative, or nothing if a variable could not hold it. */
export function productOf(extraction: Extraction, sizes: readonly Operand[]): Operand | undefined {
  const greatest = sizes.map((size: Operand): number => Math.max(1, extraction.view(size).max()));
  if (multiply(greatest) > MAX_VALUE) return undefined;
  const open = sizes.filter((size: Operand): boolean => !extraction.view(size).isFixed());
  const factor = multiply(
    sizes.map((size: Operand): number => (open.includes(size) ? 1 : leastOf(extraction, size))),
  );
  if (open.length === 0) return factor;
  const product =
    (open.length > 1 ? productByOrientation(open) : undefined) ??
    open.reduce((left: Operand, right: Operand): IntExpr => asExpression(left).times(right));
  if (typeof product === 'number') return product * factor;
  return factor === 1 ? product : product.times(factor);
}

/**
 * The sizes of a rotatable box are looked up by one variable. So can their product be, and it is
 * then far tighter than the product of their ranges.
 */
function productByOrientation(sizes: readonly Operand[]): Operand | undefined {
  const [first] = sizes;
  if (!kinds.element.matches(first)) return undefined;
  const { index } = first.args;
  const products = first.args.items.map((): number => 1);
  for (const size of sizes) {
    if (!kinds.element.matches(size) || size.args.index !== index) return undefined;
    for (const position of products.keys()) {
      const item = size.args.items[position];
      if (typeof item !== 'number') return undefined;
      products[position] *= item;
    }
  }
  if (products.some((product: number): boolean => Math.abs(product) > MAX_VALUE)) return undefined;
  return new Set(products).size === 1 ? products[0] : element(products, index);
}
