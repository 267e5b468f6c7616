import {
  Box,
  type Constraint,
  type Operand,
  and,
  disjointBoxes,
  isVariable,
  or,
  sum,
} from '@tutti-cp/concert';
import { FlatZincError } from '../errors.js';
import { type Builtins, builtin, int, varInts } from './builtin.js';

interface Shape {
  readonly origins: readonly Operand[];
  readonly sizes: readonly Operand[];
}

export const geometryBuiltins: Builtins = {
  tutti_diffn: builtin([int, varInts, varInts, int], diffn),
};

/** The origins and sizes are listed box by box. */
function diffn(
  dimensions: number,
  origins: Operand[],
  sizes: Operand[],
  strict: number,
): Constraint {
  if (dimensions < 1) throw new FlatZincError('there must be at least one dimension');
  if (origins.length !== sizes.length || origins.length % dimensions !== 0) {
    throw new FlatZincError(
      `${origins.length} origins and ${sizes.length} sizes do not make boxes of ${dimensions} dimensions`,
    );
  }
  const shapes: Shape[] = [];
  for (let first = 0; first < origins.length; first += dimensions) {
    const end = first + dimensions;
    shapes.push({ origins: origins.slice(first, end), sizes: sizes.slice(first, end) });
  }

  // MiniZinc gives a negative size a meaning, which no box has. Those shapes get its definition.
  const isBox = (shape: Shape): boolean => !shape.sizes.some(mayBeNegative);
  const proper = shapes.filter(isBox);
  const boxes = proper.map((shape: Shape): Box => new Box(shape.origins, shape.sizes));
  const constraints = [disjointBoxes(boxes, { strict: strict !== 0 })];
  const earlier = [...proper];
  for (const shape of shapes.filter((each: Shape): boolean => !isBox(each))) {
    for (const other of earlier) constraints.push(apart(shape, other, strict !== 0));
    earlier.push(shape);
  }
  return and(constraints);
}

function mayBeNegative(size: Operand): boolean {
  return isVariable(size) ? size.domain.min < 0 : (size as number) < 0;
}

function apart(first: Shape, second: Shape, strict: boolean): Constraint {
  const before = ({ origins, sizes }: Shape, other: Shape): Constraint[] =>
    origins.map((origin: Operand, d: number): Constraint =>
      sum([origin, sizes[d]]).le(other.origins[d]),
    );
  const sizes = strict ? [] : [...first.sizes, ...second.sizes];
  const flat = sizes.map((size: Operand): Constraint => sum([size]).eq(0));
  return or([...before(first, second), ...before(second, first), ...flat]);
}
