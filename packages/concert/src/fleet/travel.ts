import { ArgumentError, type Parameter, parameter } from '../parameter.js';

/** Any finite number. */
export const real: Parameter<number> = {
  accept(value: unknown): number {
    if (!Number.isFinite(value)) throw new ArgumentError('a number', value);
    return (value as number) + 0;
  },
};

/** What it takes to get from one place to another: a matrix, or else a metric on coordinates. */
export const travelParameter = parameter.record({
  matrix: parameter.optional(parameter.list(parameter.integers)),
  metric: parameter.oneOf('euclidean', 'manhattan', 'greatCircle'),
  scale: real,
  rounding: parameter.oneOf('nearest', 'down', 'up'),
});
export type TravelArgs = ReturnType<typeof travelParameter.accept>;
type Coordinates = readonly (readonly number[])[];

const EARTH_RADIUS_KILOMETRES = 6371.0088;
const RADIANS = Math.PI / 180;
/** What is added before rounding down. A length that is whole but for the error of doubles counts as whole. */
const BIAS = { nearest: 0.5, down: 1e-9, up: 1 - 1e-9 } as const;
/** Up to this many places, a table is faster than the metric, and small. */
const MAX_TABULATED = 1500;

/** Lengths between places, as whole numbers. The place `count` is nowhere, and 0 away from all. */
export class Travel {
  readonly count: number;
  /** Three for each place, such that a place which is nearer in space is about as much nearer by the metric. */
  readonly positions: Float64Array | undefined;
  readonly isSymmetric: boolean = true;
  /** No length is greater. */
  readonly longest: number = 0;
  private readonly metric: TravelArgs['metric'];
  private readonly scale: number;
  private readonly bias: number;
  private table: Int32Array | undefined = undefined;

  constructor({ matrix, metric, scale, rounding }: TravelArgs, coordinates: Coordinates) {
    const count = (this.count = (matrix ?? coordinates).length);
    this.metric = metric;
    this.scale = scale;
    this.bias = BIAS[rounding];
    this.positions = matrix === undefined ? positionsOf(coordinates, metric) : undefined;
    if (matrix === undefined) {
      const [x, y, z] = [0, 1, 2].map((axis: number): number => this.extentAlong(axis));
      this.longest = this.lengthOf(x, y, z);
      return;
    }
    this.table = new Int32Array((count + 1) ** 2);
    for (const [from, row] of matrix.entries()) {
      this.table.set(row, from * (count + 1));
      for (let to = 0; to < count; to++) {
        this.longest = Math.max(this.longest, row[to]);
        this.isSymmetric &&= row[to] === matrix[to][from];
      }
    }
  }

  between(from: number, to: number): number {
    const { table } = this;
    return table === undefined ? this.measure(from, to) : table[from * (this.count + 1) + to];
  }

  /** Makes `between` faster, if there are few places. Yields its work. */
  *tabulate(): Generator<number, void, void> {
    const { count } = this;
    if (count > MAX_TABULATED) return;
    const table = this.table ?? new Int32Array((count + 1) ** 2);
    for (let from = 0; from < count; from++) {
      for (let to = 0; to < from && table !== this.table; to++)
        table[from * (count + 1) + to] = table[to * (count + 1) + from] = this.measure(from, to);
      yield 1 + (from >> 5);
    }
    this.table = table;
  }

  private measure(from: number, to: number): number {
    const at = this.positions as Float64Array;
    if (from === this.count || to === this.count) return 0;
    const a = 3 * from;
    const b = 3 * to;
    return this.lengthOf(at[a] - at[b], at[a + 1] - at[b + 1], at[a + 2] - at[b + 2]);
  }

  private lengthOf(x: number, y: number, z: number): number {
    const { metric } = this;
    let length =
      metric === 'manhattan' ? Math.abs(x) + Math.abs(y) : Math.sqrt(x * x + y * y + z * z);
    if (metric === 'greatCircle')
      length = 2 * EARTH_RADIUS_KILOMETRES * Math.asin(Math.min(1, length / 2));
    return Math.floor(length * this.scale + this.bias);
  }

  private extentAlong(axis: number): number {
    const at = this.positions as Float64Array;
    let [least, most] = [at[axis] ?? 0, at[axis] ?? 0];
    for (let i = axis; i < at.length; i += 3) {
      least = Math.min(least, at[i]);
      most = Math.max(most, at[i]);
    }
    return most - least;
  }
}

/** Longitudes and latitudes become points on a sphere of radius 1. */
function positionsOf(coordinates: Coordinates, metric: TravelArgs['metric']): Float64Array {
  const positions = new Float64Array(3 * coordinates.length);
  for (const [place, [x, y]] of coordinates.entries()) {
    const [east, north] = [x * RADIANS, y * RADIANS];
    const ring = Math.cos(north);
    const onEarth = [ring * Math.cos(east), ring * Math.sin(east), Math.sin(north)];
    positions.set(metric === 'greatCircle' ? onEarth : [x, y], 3 * place);
  }
  return positions;
}
