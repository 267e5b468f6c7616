import type {
  Hours,
  Lateness,
  Mode,
  Moment,
  Operation,
  Plant,
  PlantCost,
  Precedence,
  SequenceArgs,
  Use,
} from '@tutti-cp/concert/planning';

export const NONE = -1;

/** The numbers of a mode. */
export const enum Way {
  Work,
  Release,
  LastStart,
  Deadline,
  Fee,
  Longest,
  Size,
}

/** The numbers of a cost that one time of one operation decides. It is counted from `Base`, and so never below 0. */
export const enum Due {
  Time,
  Offset,
  Base,
  Weight,
  Size,
}

/** Lists by operation: those of `operation` lie from `starts[operation]` to `starts[operation + 1]`. */
export interface Arcs {
  readonly starts: Int32Array;
  /** The other operation, twice over, plus 1 if it is the earlier one's end that counts. */
  readonly others: Int32Array;
  readonly lags: Float64Array;
}

/** Set-up times and costs of a machine, each at `before * width + after` by type. */
export interface Changeovers {
  readonly width: number;
  readonly times: Float64Array;
  readonly costs: Float64Array;
}

/** A plant in flat arrays. Operation `i` starts at time `2 * i`, and ends at time `2 * i + 1`. */
export class Works {
  readonly plant: Plant;
  readonly count: number;
  /** The modes that are possible, by operation. `undefined` leaves it out. */
  readonly modes: (Mode | undefined)[] = [];
  readonly firstModes: Int32Array;
  readonly ways: Float64Array;
  /** By mode: its first machine or `NONE`, its type there, and 1 if it needs nothing else but `hours`. */
  readonly machines: Int32Array;
  readonly types: Int32Array;
  readonly isSimple: Uint8Array;
  readonly hours: readonly (Hours | undefined)[];
  readonly changeovers: readonly (Changeovers | undefined)[];
  readonly incoming: Arcs;
  readonly outgoing: Arcs;
  readonly firstDues: Int32Array;
  readonly dues: Float64Array;
  /** The costs that go by the latest of several operations. */
  readonly spans: readonly Lateness[];
  /** What the costs are counted from. */
  readonly offset: number = 0;

  constructor(plant: Plant, { latenesses, fees, rates }: PlantCost) {
    const { operations, precedences, pools } = (this.plant = plant);
    const count = (this.count = operations.length);
    const fits = ({ isPossible, pools: uses, work }: Mode): boolean =>
      isPossible &&
      (work === 0 ||
        uses.every(({ resource, amount }: Use): boolean => amount <= pools[resource].capacity));
    const feeOf = (mode: Mode | undefined): number => (mode && fees.get(mode)) ?? 0;
    const ways: number[] = [];
    this.firstModes = new Int32Array(count + 1);
    for (const { index, modes, mayBeAbsent } of operations) {
      const own = [...modes.filter(fits), ...(mayBeAbsent ? [undefined] : [])];
      const least = Math.min(...own.map(feeOf));
      for (const mode of own)
        ways.push(
          mode?.work ?? 0,
          mode?.release ?? 0,
          mode?.lastStart ?? Infinity,
          mode?.deadline ?? Infinity,
          feeOf(mode) - least,
          mode?.longest ?? 0,
        );
      this.firstModes[index + 1] = this.modes.push(...own);
      this.offset += least;
    }
    this.ways = Float64Array.from(ways);
    const firstUse = (mode: Mode | undefined): Use | undefined =>
      mode && mode.work > 0 ? mode.machines.at(0) : undefined;
    this.machines = Int32Array.from(
      this.modes,
      (mode: Mode | undefined): number => firstUse(mode)?.resource ?? NONE,
    );
    this.types = Int32Array.from(this.modes, (mode: Mode | undefined): number =>
      this.typeOf(firstUse(mode)),
    );
    this.isSimple = Uint8Array.from(this.modes, (mode: Mode | undefined): number =>
      Number(
        mode !== undefined &&
          mode.machines.length <= 1 &&
          mode.pools.length + mode.stocks.length === 0 &&
          mode.calendars.length <= 1,
      ),
    );
    this.hours = this.modes.map((mode: Mode | undefined): Hours | undefined =>
      mode?.calendars.at(0),
    );
    this.changeovers = plant.machines.map(
      (sequence: SequenceArgs | undefined, i: number): Changeovers | undefined =>
        changeoversOf(sequence, rates[i]),
    );
    this.incoming = arcsOf(
      count,
      precedences,
      ({ follower, operation }: Precedence): Operation[] => [follower, operation],
    );
    this.outgoing = arcsOf(
      count,
      precedences,
      ({ follower, operation }: Precedence): Operation[] => [operation, follower],
    );

    this.spans = latenesses.filter(({ moments }: Lateness): boolean => moments.length > 1);
    const indexOf = ({ moments: [{ operation }] }: Lateness): number => operation.index;
    const singles = latenesses
      .filter(({ moments }: Lateness): boolean => moments.length === 1)
      .sort((a: Lateness, b: Lateness): number => indexOf(a) - indexOf(b));
    this.firstDues = startsOf(count, singles.map(indexOf));
    this.dues = new Float64Array(Due.Size * singles.length);
    for (const [
      i,
      {
        moments: [moment],
        floor,
        weight,
      },
    ] of singles.entries()) {
      const base = floor > -Infinity ? floor : moment.operation.start.domain.min + moment.offset;
      this.dues.set([timeOf(moment), moment.offset, base, weight], Due.Size * i);
      this.offset += weight * base;
    }
  }

  /** Whether each operation has a mode. */
  get isWorkable(): boolean {
    return this.offset < Infinity;
  }

  typeOf(use: Use | undefined): number {
    return (use && this.plant.machines[use.resource]?.types[use.task]) ?? 0;
  }

  /** The set-up time between two types on a machine; the first may be `NONE`. */
  setup(machine: number, before: number, after: number): number {
    const changeovers = this.changeovers[machine];
    return changeovers === undefined || before === NONE
      ? 0
      : changeovers.times[before * changeovers.width + after];
  }
}

export function timeOf({ operation, isEnd }: Moment): number {
  return 2 * operation.index + Number(isEnd);
}

function changeoversOf(sequence: SequenceArgs | undefined, rate: number): Changeovers | undefined {
  const { setups, costs, types = [] } = sequence ?? {};
  const rows = Math.max(setups?.length ?? 0, rate > 0 ? (costs?.length ?? 0) : 0);
  const width = types.reduce((most: number, type: number): number => Math.max(most, type + 1), 0);
  const flat = (matrix: SequenceArgs['setups'], factor: number): Float64Array =>
    new Float64Array(rows * width).map(
      (_: number, at: number): number =>
        factor * (matrix?.[Math.floor(at / width)]?.[at % width] ?? 0),
    );
  return rows === 0 ? undefined : { width, times: flat(setups, 1), costs: flat(costs, rate) };
}

/** Where the list of each owner begins, and at the end where the last one ends. */
export function startsOf(count: number, owners: Iterable<number>): Int32Array {
  const starts = new Int32Array(count + 1);
  for (const owner of owners) starts[owner + 1]++;
  for (let i = 0; i < count; i++) starts[i + 1] += starts[i];
  return starts;
}

function arcsOf(
  count: number,
  precedences: readonly Precedence[],
  ends: (precedence: Precedence) => Operation[],
): Arcs {
  const ownerOf = (precedence: Precedence): number => ends(precedence)[0].index;
  const starts = startsOf(count, precedences.map(ownerOf));
  const [free, others, lags] = [
    starts.slice(),
    new Int32Array(precedences.length),
    new Float64Array(precedences.length),
  ];
  for (const precedence of precedences) {
    const [owner, other] = ends(precedence);
    others[free[owner.index]] = 2 * other.index + Number(precedence.isEnd);
    lags[free[owner.index]++] = precedence.offset;
  }
  return { starts, others, lags };
}
