/**
 * Packs boxes into few containers, without a model. Each container keeps its maximal empty spaces (Lai and
 * Chan, 1997), and the search takes boxes out of a few containers and puts them back (Schrimpf and others, 2000).
 */
import { Random } from '@tutti-cp/all';

type Vector = readonly number[];

export interface Block {
  readonly corner: Vector;
  readonly sizes: Vector;
}

export interface Stowed extends Block {
  readonly item: number;
}

export interface Packing {
  readonly room: Vector;
  /** For each item, the ways in which it may lie. At least one fits the room. */
  readonly shapes: readonly (readonly Vector[])[];
  /** Whether each box must rest on the floor or on another. The last axis is the height. */
  readonly isSupported: boolean;
}

interface Bin {
  readonly boxes: readonly Stowed[];
  readonly spaces: readonly Block[];
  /** The share of its room that is taken. */
  readonly filled: number;
}

/** Work is counted in spaces looked at, so that the result is the same on every machine. */
const MAX_WORK = 400_000_000;
const MAX_WORK_PER_PAIR = 10_000;
/** About half of what a second has room for. */
const WORK_PER_SECOND = 40_000_000;
/** The last container above a bound can seldom be saved, so it gets this share of the work. */
const LAST_SHARE = 1 / 8;
const MAX_RUINED = 8;
const MAX_NOISE = 0.4;
/** How much of the sum of the cubed shares a move may lose, at the start. */
const TEMPERATURE = 0.01;

export function volumeOf(sizes: Vector): number {
  return sizes.reduce((product: number, size: number): number => product * size);
}

/** Whether the middle of the base of one lies on top of the other. */
export function restsOn({ corner, sizes }: Block, below: Block, up: number): boolean {
  return corner.every((start: number, axis: number): boolean => {
    const [low, high] = [below.corner[axis], below.corner[axis] + below.sizes[axis]];
    const middle = start + sizes[axis] / 2;
    return axis === up ? start === high : low < middle && middle < high;
  });
}

/** The boxes of each container. It stops once it needs no more than `enough`, and leaves about half of `seconds`. */
export function pack(packing: Packing, enough: number, seconds: number): (readonly Stowed[])[] {
  return new Packer(packing)
    .search(enough, seconds)
    .map(({ boxes }: Bin): readonly Stowed[] => boxes);
}

class Packer {
  private readonly packing: Packing;
  private readonly shares: readonly number[];
  private readonly empty: Bin;
  /** No item is shorter along each axis, so narrower spaces are dropped. */
  private readonly least: Vector;
  private readonly random: Random = new Random(1);
  private work: number = 0;

  constructor(packing: Packing) {
    const { room, shapes } = packing;
    this.packing = packing;
    this.shares = shapes.map(
      ([sizes]: readonly Vector[]): number => volumeOf(sizes) / volumeOf(room),
    );
    this.empty = {
      boxes: [],
      spaces: [{ corner: room.map((): number => 0), sizes: room }],
      filled: 0,
    };
    this.least = room.map((_: number, axis: number): number =>
      Math.min(...shapes.flat().map((sizes: Vector): number => sizes[axis])),
    );
  }

  search(enough: number, seconds: number): readonly Bin[] {
    const budget = Math.min(
      MAX_WORK,
      WORK_PER_SECOND * seconds,
      MAX_WORK_PER_PAIR * this.shares.length ** 2,
    );
    let bins = this.refilled([], [...this.shares.keys()], 0);
    while (
      bins.length > enough &&
      this.work < budget * (bins.length > enough + 1 ? 1 : LAST_SHARE)
    ) {
      const next = this.varied(bins);
      const slack = -TEMPERATURE * (1 - this.work / budget) * Math.log(1 - this.random.fraction());
      if (
        next.length < bins.length ||
        (next.length === bins.length && worthOf(next) + slack >= worthOf(bins))
      )
        bins = next;
    }
    return bins;
  }

  /** Takes the later boxes out of some containers, and more often of those with room left. The earlier keep their support. */
  private varied(bins: readonly Bin[]): Bin[] {
    const kept = [...bins];
    const ruined: Bin[] = [];
    const items: number[] = [];
    for (let count = 1 + this.random.below(MAX_RUINED); count > 0 && kept.length > 0; count--) {
      const [a, b] = [this.random.below(kept.length), this.random.below(kept.length)];
      const [{ boxes }] = kept.splice(kept[a].filled < kept[b].filled ? a : b, 1);
      const left = this.random.below(boxes.length);
      if (left > 0) ruined.push(boxes.slice(0, left).reduce(this.with.bind(this), this.empty));
      items.push(...boxes.slice(left).map(({ item }: Stowed): number => item));
    }
    this.work += bins.length;
    return [...this.refilled(ruined, items, MAX_NOISE * this.random.fraction()), ...kept];
  }

  /** Adds the items, roughly the largest first, each to the space that it fits most tightly. */
  private refilled(bins: Bin[], items: readonly number[], noise: number): Bin[] {
    const keys = new Map(
      items.map((item: number): [number, number] => [
        item,
        this.shares[item] * (1 - noise * this.random.fraction()) ** 2,
      ]),
    );
    for (const item of items.toSorted(
      (a: number, b: number): number => (keys.get(b) as number) - (keys.get(a) as number),
    )) {
      if (this.place(bins, 0, item, noise)) continue;
      this.place(bins, bins.push(this.empty) - 1, item, noise);
    }
    return bins;
  }

  /** Looks at the containers from `first` on. */
  private place(bins: Bin[], first: number, item: number, noise: number): boolean {
    let best: Stowed | undefined;
    let [bestBin, tightest] = [0, Infinity];
    for (let index = first; index < bins.length; index++) {
      const { spaces, boxes } = bins[index];
      this.work += 1 + spaces.length;
      for (const space of spaces) {
        for (const sizes of this.packing.shapes[item]) {
          const spare = spareIn(space.sizes, sizes);
          if (spare < 0) continue;
          const score = (spare + 1) * (1 + noise * this.random.fraction());
          if (score >= tightest) continue;
          const box = { item, corner: space.corner, sizes };
          if (!this.packing.isSupported || this.stands(box, boxes))
            [best, bestBin, tightest] = [box, index, score];
        }
      }
    }
    if (best !== undefined) bins[bestBin] = this.with(bins[bestBin], best);
    return best !== undefined;
  }

  private stands(box: Block, others: readonly Block[]): boolean {
    const up = box.corner.length - 1;
    this.work += others.length;
    return box.corner[up] === 0 || others.some((other: Block): boolean => restsOn(box, other, up));
  }

  private with({ boxes, spaces, filled }: Bin, box: Stowed): Bin {
    const whole: Block[] = [];
    const parts: Block[] = [];
    for (const space of spaces) {
      if (overlap(space, box)) this.split(space, box, parts);
      else whole.push(space);
    }
    this.work += 40 + parts.length * (4 + whole.length + parts.length);
    for (const [i, part] of parts.entries()) {
      const holdsIt = (space: Block): boolean => holds(space, part);
      if (!whole.some(holdsIt) && parts.findLastIndex(holdsIt) === i) whole.push(part);
    }
    return { boxes: [...boxes, box], spaces: whole, filled: filled + this.shares[box.item] };
  }

  /** Adds what is left of the space on each side of the box. */
  private split({ corner, sizes }: Block, box: Block, parts: Block[]): void {
    for (let axis = 0; axis < corner.length; axis++) {
      const end = box.corner[axis] + box.sizes[axis];
      const [before, after] = [box.corner[axis] - corner[axis], corner[axis] + sizes[axis] - end];
      if (before >= this.least[axis]) parts.push({ corner, sizes: sizes.with(axis, before) });
      if (after >= this.least[axis])
        parts.push({ corner: corner.with(axis, end), sizes: sizes.with(axis, after) });
    }
  }
}

/** Greater where some containers are full and others nearly empty. */
function worthOf(bins: readonly Bin[]): number {
  return bins.reduce((sum: number, { filled }: Bin): number => sum + filled ** 3, 0);
}

/** The least that is left along an axis, which is negative if it does not fit. */
function spareIn(room: Vector, sizes: Vector): number {
  let spare = room[0] - sizes[0];
  for (let axis = 1; axis < room.length; axis++) spare = Math.min(spare, room[axis] - sizes[axis]);
  return spare;
}

export function overlap(a: Block, b: Block): boolean {
  for (let axis = 0; axis < a.corner.length; axis++)
    if (
      a.corner[axis] >= b.corner[axis] + b.sizes[axis] ||
      b.corner[axis] >= a.corner[axis] + a.sizes[axis]
    )
      return false;
  return true;
}

function holds(outer: Block, { corner, sizes }: Block): boolean {
  for (let axis = 0; axis < corner.length; axis++)
    if (
      corner[axis] < outer.corner[axis] ||
      corner[axis] + sizes[axis] > outer.corner[axis] + outer.sizes[axis]
    )
      return false;
  return true;
}
