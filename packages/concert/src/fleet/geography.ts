import { MAX_VALUE } from '../domain.js';
import { ModelError, describe } from '../errors.js';
import { requireOptions } from '../options.js';
import { type CheckedProblem, type CheckedVehicle, listOf, requireWhole } from './checking.js';
import type { Matrix, Place, TravelOptions } from './problem.js';
import { Travel, type TravelArgs } from './travel.js';

const OPTIONS = ['metric', 'scale', 'rounding', 'distances', 'durations', 'speed'] as const;

/** The places of a problem and the ways of travel between them, as the arguments of its constraint. */
export class Geography {
  readonly places: readonly number[];
  readonly coordinates: (readonly number[])[] = [];
  readonly travels: TravelArgs[] = [];
  /** For each vehicle, the entries of `travels` that give its distances and its travel times. */
  readonly distances: readonly number[];
  readonly durations: readonly number[];
  private readonly problem: CheckedProblem;
  /** The number of rows of the matrices, if there are any. */
  private rows: number | undefined = undefined;
  private readonly travelByKey: Map<Matrix | string, number> = new Map();
  private readonly placeByKey: Map<string, number> = new Map();
  private readonly timed: Map<Matrix, Map<number, Matrix>> = new Map();

  constructor(problem: CheckedProblem) {
    const { vehicles, stops } = (this.problem = problem);
    const ways = vehicles.map(({ travel, subject }: CheckedVehicle): number[] =>
      this.add(travel ? `${subject}: travel` : 'routing: travel', travel ?? problem.travel ?? {}),
    );
    if (new Set(this.travels.map(({ matrix }: TravelArgs): boolean => !matrix)).size > 1)
      throw new ModelError('routing: either all vehicles travel by matrices, or none does');
    this.distances = ways.map(([distance]: number[]): number => distance);
    this.durations = ways.map(([, duration]: number[]): number => duration);
    const terminals = (side: 'start' | 'end'): number[] =>
      vehicles.map((each: CheckedVehicle): number =>
        each[side] === undefined ? -1 : this.placeOf(each.subject, side, each[side]),
      );
    this.places = [
      ...terminals('start'),
      ...stops.map(({ subject, at }: (typeof stops)[0]): number => this.placeOf(subject, 'at', at)),
      ...terminals('end'),
    ];
  }

  /** No leg is longer by any of these entries of `travels`. */
  longestBy(entries: readonly number[]): number {
    const longest = [...new Set(entries)].map((entry: number): number => {
      const { matrix, ...rule } = this.travels[entry];
      if (matrix === undefined) return new Travel({ matrix, ...rule }, this.coordinates).longest;
      return matrix.reduce(
        (most: number, row: readonly number[]): number => row.reduce(larger, most),
        0,
      );
    });
    return longest.reduce(larger);
  }

  addMatrix(subject: string, matrix: Matrix): number {
    const known = this.travelByKey.get(matrix);
    if (known !== undefined) return known;
    const { length } = listOf(subject, 'it', matrix);
    if (this.coordinates.length > 0)
      throw new ModelError(`${subject} needs places that are numbers`);
    if (length !== (this.rows ??= length))
      throw new ModelError(`${subject} has ${length} rows, but another matrix has ${this.rows}`);
    for (const [place, row] of matrix.entries()) {
      const where = (): string => `${subject}: the row of ${this.nameOf(place)}`;
      if (row?.length !== length)
        throw new ModelError(`${where()} has ${row?.length ?? 0} entries for ${length} places`);
      const odd = row.findIndex((each: number): boolean => each !== (each & 0x7fffffff));
      if (odd >= 0) requireWhole(where().replace(/,$/, ''), `entry ${odd}`, row[odd]);
    }
    return this.enter(matrix, { matrix, metric: 'euclidean', scale: 1, rounding: 'nearest' });
  }

  private add(subject: string, options: TravelOptions): number[] {
    const { metric = 'euclidean', rounding = 'nearest' } = requireOptions(
      subject,
      options,
      OPTIONS,
    );
    const { scale = 1, speed = 1, durations, distances = durations } = options;
    for (const [key, value] of Object.entries({ scale, speed })) {
      if (!(Number.isFinite(value) && value > 0))
        throw new ModelError(`${subject}: ${key} must be above 0, but is ${describe(value)}`);
    }
    if (distances === undefined) {
      return [scale, scale / speed].map((each: number): number =>
        this.enter(`${metric} ${each} ${rounding}`, {
          matrix: undefined,
          metric,
          scale: each,
          rounding,
        }),
      );
    }
    const idle = (
      ['metric', 'scale', 'rounding', ...(durations ? (['speed'] as const) : [])] as const
    ).find((key: keyof TravelOptions): boolean => options[key] !== undefined);
    if (idle !== undefined)
      throw new ModelError(`${subject}: ${idle} has no use beside these matrices`);
    return [
      this.addMatrix(`${subject}.${options.distances ? 'distances' : 'durations'}`, distances),
      this.addMatrix(`${subject}.durations`, durations ?? this.atSpeed(distances, speed)),
    ];
  }

  private atSpeed(distances: Matrix, speed: number): Matrix {
    const known = this.timed.get(distances) ?? new Map([[1, distances]]);
    const timesOf = (row: readonly number[]): number[] =>
      Array.from(row, (distance: number): number => Math.round(distance / speed));
    if (!known.has(speed)) this.timed.set(distances, known.set(speed, distances.map(timesOf)));
    return known.get(speed) as Matrix;
  }

  private enter(key: Matrix | string, travel: TravelArgs): number {
    if (!this.travelByKey.has(key)) this.travelByKey.set(key, this.travels.push(travel) - 1);
    return this.travelByKey.get(key) as number;
  }

  private placeOf(subject: string, key: string, place: Place): number {
    if (this.rows !== undefined) {
      requireWhole(subject, `${key}, a row of the matrices,`, place, 0, this.rows - 1);
      return place as number;
    }
    const isNear = (each: number): boolean =>
      Number.isFinite(each) && Math.abs(each) <= MAX_VALUE ** 2;
    if (!Array.isArray(place) || place.length !== 2 || !place.every(isNear)) {
      throw new ModelError(
        `${subject}: without matrices, ${key} must be two coordinates, but is ${describe(place)}`,
      );
    }
    const text = place.join();
    if (!this.placeByKey.has(text)) this.placeByKey.set(text, this.coordinates.push(place) - 1);
    return this.placeByKey.get(text) as number;
  }

  private nameOf(place: number): string {
    const stop = this.problem.stops.find(({ at }: { at: Place }): boolean => at === place);
    return `place ${place}${stop === undefined ? '' : `, of ${describe(stop.name)},`}`;
  }
}

function larger(a: number, b: number): number {
  return Math.max(a, b);
}
