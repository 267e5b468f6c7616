import type { Matrix } from '@tutti-cp/all';
import type { Point } from './metrics.js';

const ITERATIONS = 60;

function dot(left: readonly number[], right: readonly number[]): number {
  return left.reduce((sum: number, value: number, i: number): number => sum + value * right[i], 0);
}

function centred(values: readonly number[]): number[] {
  const mean =
    values.reduce((sum: number, value: number): number => sum + value, 0) / values.length;
  return values.map((value: number): number => value - mean);
}

/**
 * Places in the plane whose distances resemble the given ones, for files that have no coordinates:
 * classical multidimensional scaling (Torgerson, Psychometrika 17, 1952), by power iteration.
 */
export function scaledPlaces(distances: Matrix): Point[] {
  const squares = distances.map((row: readonly number[], i: number): number[] =>
    row.map((distance: number, j: number): number => -((distance + distances[j][i]) ** 2)),
  );
  const axisAcross = (other: readonly number[], frequency: number): number[] => {
    let axis = centred(squares.map((_: unknown, i: number): number => Math.sin(frequency * i)));
    let eigenvalue = 0;
    for (let iteration = 0; iteration < ITERATIONS; iteration++) {
      const image = centred(squares.map((row: number[]): number => dot(row, axis)));
      const overlap = dot(image, other) / (dot(other, other) || 1);
      const rest = image.map((value: number, i: number): number => value - overlap * other[i]);
      eigenvalue = Math.sqrt(dot(rest, rest));
      axis = rest.map((value: number): number => value / (eigenvalue || 1));
    }
    return axis.map((value: number): number => value * Math.sqrt(eigenvalue));
  };
  const xs = axisAcross(new Array<number>(squares.length).fill(0), 1);
  const ys = axisAcross(xs, 2);
  return xs.map((x: number, i: number): Point => ({ x, y: ys[i] }));
}
