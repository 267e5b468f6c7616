/** Functions that are given by tables. Their values may be decimals. */
import { placesOf } from '../algebra/decimals.js';
import { ModelError } from '../errors.js';
import type { IntExpr, Operand } from '../expression.js';
import { asExpression, element, max, scalarProduct } from '../operators.js';
import { rangesOf, requireArray } from './arguments.js';

type Point = readonly [x: number, y: number];

/** `matrix[row][column]`, counting from 0. It is undefined outside the matrix. */
export function element2d(
  matrix: readonly (readonly Operand[])[],
  row: Operand,
  column: Operand,
): IntExpr {
  const { length: width = 0 } = requireArray('element2d', 'the matrix', matrix)[0] ?? {};
  const ragged = matrix.findIndex(
    (each: readonly Operand[]): boolean => !Array.isArray(each) || each.length !== width,
  );
  if (ragged >= 0)
    throw new ModelError(`element2d: row ${ragged} must be an array as long as the first`);
  if (typeof row === 'number') return element(matrix[row] ?? [], column);
  const [[least, most]] = rangesOf([column]);
  // A column beyond the matrix would reach into another row.
  const within = least >= 0 && most < width ? column : element([...Array(width).keys()], column);
  return element(matrix.flat(), scalarProduct([width, 1], [row, within]));
}

/** The value of the last step `[from, value]` that `x` has reached, or else `before`. */
export function stepFunction(x: Operand, steps: readonly Point[], before: number = 0): IntExpr {
  requirePoints('stepFunction', steps);
  const rises = steps.map(([, value]: Point, i: number): number =>
    difference(value, steps[i - 1]?.[1] ?? before),
  );
  return scalarProduct(
    [before, ...rises],
    [1, ...steps.map(([from]: Point): Operand => asExpression(x).ge(from))],
  );
}

/**
 * The line through the points, which goes on straight beyond the first and the last. Two points with the same `x`
 * make a jump, and the second holds there.
 */
export function piecewiseLinear(x: Operand, points: readonly Point[]): IntExpr {
  if (requirePoints('piecewiseLinear', points).length < 2)
    throw new ModelError('piecewiseLinear: expected two or more points');
  const at = asExpression(x);
  const [coefficients, terms]: [number[], Operand[]] = [[points[0][1]], [1]];
  let slope = 0;
  for (const [i, [to, high]] of points.slice(1).entries()) {
    const [from, low] = points[i];
    const rise = difference(high, low);
    const next = to === from ? 0 : slopeOf(rise, difference(to, from));
    if (to === from) {
      terms.push(at.ge(to));
      coefficients.push(rise);
    }
    // A jump keeps the slope, unless it is the end.
    if (next === slope || (to === from && i + 2 < points.length)) continue;
    terms.push(i === 0 ? at.minus(from) : max([0, at.minus(from)]));
    coefficients.push(difference(next, slope));
    slope = next;
  }
  return scalarProduct(coefficients, terms);
}

function requirePoints(caller: string, points: readonly Point[]): readonly Point[] {
  const isPoint = (point: Point, i: number): boolean =>
    point?.length === 2 && point.every(Number.isFinite) && !(point[0] < points[i - 1]?.[0]);
  const odd = requireArray(caller, 'the second argument', points).findIndex(
    (point: Point, i: number): boolean => !isPoint(point, i),
  );
  if (odd >= 0)
    throw new ModelError(
      `${caller}: point ${odd} must be two numbers, whose first is no less than the one before`,
    );
  return points;
}

/** Of two decimals, exactly. */
function difference(a: number, b: number): number {
  return Number((a - b).toFixed(Math.max(placesOf(a), placesOf(b))));
}

function slopeOf(rise: number, run: number): number {
  const slope = Number((rise / run).toPrecision(15));
  if (Number(slope.toFixed(9)) === slope) return slope;
  throw new ModelError(
    `piecewiseLinear: the slope ${rise}/${run} is no decimal: state the precision, by moving a point so that it is, say, ${slope.toFixed(2)}`,
  );
}
