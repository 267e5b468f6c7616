/** The kinds that relate boxes to each other. */
import { ModelError } from '../errors.js';
import type { Constraint } from '../expression.js';
import { type ValueOf, defineConstraint } from '../kind.js';
import type { Model } from '../model.js';
import { requireOptions } from '../options.js';
import { parameter } from '../parameter.js';
import {
  type BoxNode,
  type Extent,
  NOT_OVERLAP,
  PACKAGE,
  areApart,
  boxParameter,
  dimensionFault,
  extentInside,
  extentOf,
  overlapIn,
} from './shape.js';

export const containsKind = defineConstraint({
  name: 'boxContains',
  package: PACKAGE,
  parameters: { container: boxParameter, box: boxParameter },
  validate: ({ container, box }): string | undefined => dimensionFault([container, box]),
  holds: ({ container, box }, value: ValueOf): boolean =>
    extentInside(container, box, value) !== undefined,
});

export const notOverlapKind = defineConstraint({
  name: NOT_OVERLAP,
  package: PACKAGE,
  parameters: { container: boxParameter },
  holds({ container }, value: ValueOf, model?: Model): boolean {
    if (model === undefined) {
      throw new ModelError(`${NOT_OVERLAP}: it can be evaluated only as part of a model`);
    }
    const boxes = new Set<BoxNode>();
    for (const { args } of model.occurrences(containsKind)) {
      if (args.container === container) boxes.add(args.box);
    }
    return areApart(
      [...boxes].flatMap((box: BoxNode): Extent | [] => extentInside(container, box, value) ?? []),
    );
  },
});

export const inDimensionKind = defineConstraint({
  name: 'boxesInDimension',
  package: PACKAGE,
  parameters: {
    container: boxParameter,
    first: boxParameter,
    relation: parameter.oneOf('overlap', 'notOverlap', 'precedence'),
    second: boxParameter,
    dimension: parameter.integer,
  },
  validate: ({ container, first, second, dimension }): string | undefined =>
    dimensionFault([container, first, second]) ?? rangeFault(container, dimension),
  holds({ container, first, relation, second, dimension }, value: ValueOf): boolean {
    const a = extentInside(container, first, value);
    const b = extentInside(container, second, value);
    if (a === undefined || b === undefined) return true;
    if (relation === 'precedence') return a.ends[dimension] <= b.starts[dimension];
    return overlapIn(dimension, a, b) === (relation === 'overlap');
  },
});

export const disjointKind = defineConstraint({
  name: 'disjointBoxes',
  package: PACKAGE,
  parameters: { boxes: parameter.list(boxParameter), strict: parameter.boolean },
  validate: ({ boxes }): string | undefined => dimensionFault(boxes),
  holds({ boxes, strict }, value: ValueOf): boolean {
    const extents: Extent[] = [];
    for (const box of boxes) {
      const extent = extentOf(box, value);
      if (extent === undefined) return false;
      const isFlat = extent.starts.some((at: number, d: number): boolean => at === extent.ends[d]);
      if (strict || !isFlat) extents.push(extent);
    }
    return areApart(extents);
  },
});

/**
 * Any two of the boxes are apart in some dimension; they need no container. With `strict: false`, a
 * box that has a size of 0 may lie anywhere.
 */
export function disjointBoxes(
  boxes: readonly BoxNode[],
  options: { readonly strict?: boolean } = {},
): Constraint {
  const { strict = true } = requireOptions('disjointBoxes', options, ['strict']);
  return disjointKind.create({ boxes, strict });
}

/** The fault, if the box has no such dimension. */
export function rangeFault({ args }: BoxNode, dimension: number): string | undefined {
  const count = args.origins.length;
  if (Number.isInteger(dimension) && dimension >= 0 && dimension < count) return undefined;
  return `the dimension must be from 0 to ${count - 1}, but is ${String(dimension)}`;
}
