/** The kind of a box, and how the kinds that relate boxes read one. */
import { type Constraint, IntExpr, type Operand } from '../expression.js';
import { type ValueOf, defineConstraint } from '../kind.js';
import { ArgumentError, type Parameter, parameter } from '../parameter.js';
import { postOrder } from '../traversal.js';

export const PACKAGE = '@tutti-cp/constraints-geometry';
export const NOT_OVERLAP = 'boxNotOverlap';

/** A box is a node of its own, so that a saved model still knows which box is which. */
export const boxKind = defineConstraint({
  name: 'box',
  package: PACKAGE,
  parameters: { origins: parameter.operands, sizes: parameter.operands },
  validate({ origins, sizes }): string | undefined {
    if (origins.length !== sizes.length) {
      return `got ${sizes.length} sizes for ${origins.length} origins`;
    }
    if (origins.length === 0) return 'there must be at least one dimension';
    const negative = sizes.findIndex((size: Operand): boolean => !isExpression(size) && size < 0);
    if (negative >= 0) return `sizes[${negative}] is negative`;
    // That constraint depends on the boxes, so it would then be defined by itself.
    const isCircular = postOrder([...origins, ...sizes].filter(isExpression)).some(
      ({ kind }: IntExpr): boolean => kind.name === NOT_OVERLAP,
    );
    return isCircular ? 'origins and sizes may not depend on getNotOverlapConstraint' : undefined;
  },
  holds: ({ sizes }, value: ValueOf): boolean =>
    sizes.every((size: Operand): boolean => value(size) >= 0),
});

/** A box as the kinds see it: a `Box`, or what a saved model has in its place. */
export interface BoxNode extends Constraint {
  readonly args: { readonly origins: readonly Operand[]; readonly sizes: readonly Operand[] };
}

export const boxParameter: Parameter<BoxNode> = {
  accept(value: unknown, found: IntExpr[]): BoxNode {
    if (!(value instanceof IntExpr && boxKind.matches(value))) {
      throw new ArgumentError('a Box', value);
    }
    found.push(value);
    return value;
  },
};

function isExpression(operand: Operand): operand is IntExpr {
  return typeof operand !== 'number';
}

/** The fault, if the boxes differ in their number of dimensions. */
export function dimensionFault(boxes: readonly BoxNode[]): string | undefined {
  const counts = new Set(boxes.map(({ args }: BoxNode): number => args.origins.length));
  if (counts.size <= 1) return undefined;
  return `the boxes differ in their number of dimensions: ${[...counts].join(' and ')}`;
}

/** Where a box is under one assignment. */
export interface Extent {
  readonly starts: readonly number[];
  readonly ends: readonly number[];
}

/** Nothing for a box with a negative size or an undefined operand: it is nowhere. */
export function extentOf(box: BoxNode, value: ValueOf): Extent | undefined {
  if (value(box) === 0) return undefined;
  const starts = box.args.origins.map(value);
  const ends = box.args.sizes.map((size: Operand, d: number): number => starts[d] + value(size));
  return { starts, ends };
}

/** The extent of the box if it lies inside the container. */
export function extentInside(container: BoxNode, box: BoxNode, value: ValueOf): Extent | undefined {
  const outer = extentOf(container, value);
  const inner = extentOf(box, value);
  if (outer === undefined || inner === undefined) return undefined;
  const fits = (start: number, d: number): boolean =>
    outer.starts[d] <= start && inner.ends[d] <= outer.ends[d];
  return inner.starts.every(fits) ? inner : undefined;
}

export function overlapIn(dimension: number, first: Extent, second: Extent): boolean {
  return (
    first.starts[dimension] < second.ends[dimension] &&
    second.starts[dimension] < first.ends[dimension]
  );
}

/** More extents than this are first cut into strips, along up to two dimensions after the first. */
const MAX_SWEPT = 64;

/** Whether any two are apart in some dimension. */
export function areApart(extents: readonly Extent[], dimension: number = 1): boolean {
  if (extents.length <= MAX_SWEPT || dimension >= Math.min(3, extents[0].starts.length))
    return areApartBySweep(extents);
  for (const strip of stripsOf(extents, dimension))
    if (!areApart(strip, dimension + 1)) return false;
  return true;
}

/** Two extents that overlap share a strip. Strips are wide enough that few extents are in several. */
function stripsOf(extents: readonly Extent[], dimension: number): Iterable<Extent[]> {
  let total = 0;
  for (const { starts, ends } of extents) total += ends[dimension] - starts[dimension];
  const width = 2 + Math.ceil((4 * total) / extents.length);
  const strips = new Map<number, Extent[]>();
  for (const extent of extents) {
    const last = Math.floor(extent.ends[dimension] / width);
    for (let at = Math.floor(extent.starts[dimension] / width); at <= last; at++) {
      const strip = strips.get(at);
      if (strip === undefined) strips.set(at, [extent]);
      else strip.push(extent);
    }
  }
  return strips.values();
}

function areApartBySweep(extents: readonly Extent[]): boolean {
  const sorted = [...extents].sort((a: Extent, b: Extent): number => a.starts[0] - b.starts[0]);
  for (const [i, first] of sorted.entries()) {
    for (let j = i + 1; j < sorted.length && sorted[j].starts[0] < first.ends[0]; j++) {
      let dimension = 0;
      while (dimension < first.starts.length && overlapIn(dimension, first, sorted[j])) dimension++;
      if (dimension === first.starts.length) return false;
    }
  }
  return true;
}
