/** Gaps up to this wide get an exact subset sum, in the bits of one small integer. */
const MAX_EXACT_GAP = 29;
/** Up to this many units of length for each cut, marking the cuts beats sorting them. */
const MARKS_PER_CUT = 16;

/**
 * Cuts one axis wherever a box may begin or end, and finds for each slice how much of its
 * cross-section must stay empty, since no choice of the boxes that can reach it fills it.
 */
export class Slices {
  /** The input: `boxCount` boxes, each with a window for its start. */
  boxCount: number = 0;
  readonly earliest: Float64Array;
  readonly latest: Float64Array;
  readonly lengths: Float64Array;
  readonly areas: Float64Array;

  /** The result: slice `i` runs from `cuts[i]` to `cuts[i + 1]`. */
  count: number = 0;
  readonly cuts: Float64Array;
  /** The cross-section that the boxes which surely cover the slice leave free. */
  readonly gaps: Float64Array;
  /** The sum of the areas of the other boxes that can reach the slice and fit into its gap. */
  readonly offers: Float64Array;
  /** The cross-section that stays empty. */
  readonly waste: Float64Array;
  /** 1 if the waste follows just from which boxes cannot reach the slice. */
  readonly isPlain: Uint8Array;
  private readonly isCut: Uint8Array;

  constructor(capacity: number) {
    const cutCount = 4 * capacity + 2;
    this.earliest = new Float64Array(capacity);
    this.latest = new Float64Array(capacity);
    this.lengths = new Float64Array(capacity);
    this.areas = new Float64Array(capacity);
    this.cuts = new Float64Array(cutCount);
    this.gaps = new Float64Array(cutCount);
    this.offers = new Float64Array(cutCount);
    this.waste = new Float64Array(cutCount);
    this.isPlain = new Uint8Array(cutCount);
    this.isCut = new Uint8Array(MARKS_PER_CUT * cutCount);
  }

  mayCover(box: number, at: number): boolean {
    return this.earliest[box] <= at && at < this.latest[box] + this.lengths[box];
  }

  mustCover(box: number, at: number): boolean {
    return this.latest[box] <= at && at < this.earliest[box] + this.lengths[box];
  }

  thickness(slice: number): number {
    return this.cuts[slice + 1] - this.cuts[slice];
  }

  /** Slices the stretch from `start` to `end`, and returns the volume that stays empty. */
  measure(start: number, end: number, area: number): number {
    this.cut(start, end);
    let total = 0;
    for (let slice = 0; slice < this.count; slice++) {
      this.fill(slice, area);
      total += this.waste[slice] * this.thickness(slice);
    }
    return total;
  }

  private cut(start: number, end: number): void {
    const { cuts, earliest, latest, lengths } = this;
    let size = 0;
    cuts[size++] = start;
    cuts[size++] = end;
    for (let box = 0; box < this.boxCount; box++) {
      cuts[size++] = earliest[box];
      cuts[size++] = latest[box];
      cuts[size++] = earliest[box] + lengths[box];
      cuts[size++] = latest[box] + lengths[box];
    }
    const isShort = end - start < this.isCut.length;
    this.count =
      (isShort ? this.orderByMarks(size, start, end) : this.orderBySorting(size, start, end)) - 1;
  }

  /** Leaves the distinct cuts from `start` to `end` in ascending order, and returns their number. */
  private orderBySorting(size: number, start: number, end: number): number {
    const cuts = this.cuts.fill(end, size).sort();
    let kept = 0;
    for (let i = 0; i < cuts.length && cuts[i] <= end; i++) {
      if (kept === 0 ? cuts[i] >= start : cuts[i] > cuts[kept - 1]) cuts[kept++] = cuts[i];
    }
    return kept;
  }

  /** The same, and several times as fast on a short axis. */
  private orderByMarks(size: number, start: number, end: number): number {
    const { cuts, isCut } = this;
    for (let i = 0; i < size; i++)
      if (cuts[i] >= start && cuts[i] <= end) isCut[cuts[i] - start] = 1;
    let kept = 0;
    for (let offset = 0; offset <= end - start; offset++) {
      if (isCut[offset] === 1) cuts[kept++] = start + offset;
      isCut[offset] = 0;
    }
    return kept;
  }

  private fill(slice: number, area: number): void {
    const { areas, boxCount } = this;
    const at = this.cuts[slice];
    let gap = area;
    for (let box = 0; box < boxCount; box++) if (this.mustCover(box, at)) gap -= areas[box];

    let offered = 0;
    let tooLarge = 0;
    let sums = 1;
    const isNarrow = gap <= MAX_EXACT_GAP;
    for (let box = 0; box < boxCount && gap > 0; box++) {
      if (!this.mayCover(box, at) || this.mustCover(box, at)) continue;
      if (areas[box] > gap) tooLarge++;
      else {
        offered += areas[box];
        if (isNarrow) sums |= sums << areas[box];
      }
    }
    const filled =
      isNarrow && gap > 0 ? 31 - Math.clz32(sums & ((2 << gap) - 1)) : Math.min(gap, offered);
    this.gaps[slice] = gap;
    this.offers[slice] = offered;
    this.waste[slice] = gap - filled;
    this.isPlain[slice] = gap > 0 && tooLarge === 0 && filled === offered ? 1 : 0;
  }
}
