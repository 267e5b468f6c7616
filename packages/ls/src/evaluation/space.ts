import type { Work } from '@tutti-cp/solver';

const LEAF = 8;

/** Points in three dimensions, as a k-d tree (Bentley, Communications of the ACM 18, 1975). */
export class Space {
  private readonly positions: Float64Array;
  /** The middle of each stretch parts the others along the axis that `axes` has at that position. */
  private readonly order: Int32Array;
  private readonly axes: Uint8Array;

  private constructor(positions: Float64Array) {
    this.positions = positions;
    this.axes = new Uint8Array(positions.length / 3);
    this.order = Int32Array.from(this.axes.keys());
  }

  /** It has three positions for each point. */
  static *of(positions: Float64Array): Work<Space> {
    const space = new Space(positions);
    for (const stretches = [[0, space.order.length]]; stretches.length > 0;) {
      const [from, end] = stretches.pop() as number[];
      if (end - from <= LEAF) continue;
      const middle = space.part(from, end);
      stretches.push([from, middle], [middle + 1, end]);
      yield end - from;
    }
    return space;
  }

  /** Offers the other points, with the squares of their distances, that lie nearer than the last offer has returned. */
  search(point: number, offer: (other: number, square: number) => number): void {
    const { positions, order, axes } = this;
    let reach = Infinity;
    const meet = (other: number): void => {
      let square = 0;
      for (let axis = 0; axis < 3; axis++)
        square += (positions[3 * point + axis] - positions[3 * other + axis]) ** 2;
      if (other !== point && square < reach) reach = offer(other, square);
    };
    const descend = (from: number, end: number): void => {
      if (end - from <= LEAF) {
        for (let at = from; at < end; at++) meet(order[at]);
        return;
      }
      const middle = (from + end) >> 1;
      const lead =
        positions[3 * point + axes[middle]] - positions[3 * order[middle] + axes[middle]];
      descend(lead < 0 ? from : middle + 1, lead < 0 ? middle : end);
      meet(order[middle]);
      if (lead * lead < reach) descend(lead < 0 ? middle + 1 : from, lead < 0 ? end : middle);
    };
    descend(0, order.length);
  }

  /** Sorts the stretch along its widest axis, and returns its middle. */
  private part(from: number, end: number): number {
    const { positions } = this;
    const stretch = this.order.subarray(from, end);
    const extents = [0, 1, 2].map((axis: number): number => {
      let [least, most] = [Infinity, -Infinity];
      for (const point of stretch) {
        least = Math.min(least, positions[3 * point + axis]);
        most = Math.max(most, positions[3 * point + axis]);
      }
      return most - least;
    });
    const axis = extents.indexOf(Math.max(...extents));
    stretch.sort(
      (a: number, b: number): number => positions[3 * a + axis] - positions[3 * b + axis],
    );
    this.axes[(from + end) >> 1] = axis;
    return (from + end) >> 1;
  }
}
