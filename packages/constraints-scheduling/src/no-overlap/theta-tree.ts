/** A node has four numbers. The "grey" ones allow for one grey leaf besides the white ones. */
const enum Node {
  Length = 0,
  End = 1,
  GreyLength = 2,
  GreyEnd = 3,
  Width = 4,
}

const ROOT = 1;

/**
 * The Θ-Λ tree (Vilím, Global Constraints in Scheduling, 2007). Its leaves are tasks in order of
 * earliest start, each white, grey or empty. It knows how early all the white ones can be done, and
 * which grey one would delay that most.
 */
export class ThetaTree {
  private readonly nodes: Float64Array;
  private firstLeaf: number = 1;

  constructor(capacity: number) {
    this.nodes = new Float64Array(4 * (capacity + 1) * Node.Width);
  }

  /** The earliest time by which the white tasks can be done. */
  get end(): number {
    return this.nodes[ROOT * Node.Width + Node.End];
  }

  /** The same with the worst grey task added. */
  get greyEnd(): number {
    return this.nodes[ROOT * Node.Width + Node.GreyEnd];
  }

  /** Makes it a tree of `count` empty leaves. */
  reset(count: number): void {
    this.firstLeaf = 1;
    while (this.firstLeaf < count) this.firstLeaf *= 2;
    for (let node = ROOT; node < 2 * this.firstLeaf; node++) {
      this.write(node, 0, -Infinity, 0, -Infinity);
    }
  }

  /** This and the next two must be followed by `update` or `updateAll`. */
  setWhite(leaf: number, start: number, length: number): void {
    this.write(this.firstLeaf + leaf, length, start + length, length, start + length);
  }

  setGrey(leaf: number, start: number, length: number): void {
    this.write(this.firstLeaf + leaf, 0, -Infinity, length, start + length);
  }

  setEmpty(leaf: number): void {
    this.write(this.firstLeaf + leaf, 0, -Infinity, 0, -Infinity);
  }

  isWhite(leaf: number): boolean {
    return this.nodes[(this.firstLeaf + leaf) * Node.Width + Node.End] > -Infinity;
  }

  update(leaf: number): void {
    for (let node = (this.firstLeaf + leaf) >> 1; node >= ROOT; node >>= 1) this.combine(node);
  }

  updateAll(): void {
    for (let node = this.firstLeaf - 1; node >= ROOT; node--) this.combine(node);
  }

  /** The last leaf from whose start the white tasks take until `time`, which is at most `end`. */
  criticalLeaf(time: number): number {
    const { nodes, firstLeaf } = this;
    let node = ROOT;
    while (node < firstLeaf) {
      const right = (2 * node + 1) * Node.Width;
      if (nodes[right + Node.End] >= time) {
        node = 2 * node + 1;
      } else {
        time -= nodes[right + Node.Length];
        node = 2 * node;
      }
    }
    return node - firstLeaf;
  }

  /** The grey leaf that accounts for `greyEnd`, which must be later than `end`. */
  greyLeaf(): number {
    const { nodes, firstLeaf } = this;
    let node = ROOT;
    let isForEnd = true;
    while (node < firstLeaf) {
      const left = 2 * node * Node.Width;
      const right = left + Node.Width;
      const wanted = nodes[node * Node.Width + (isForEnd ? Node.GreyEnd : Node.GreyLength)];
      const byRightLength = nodes[left + (isForEnd ? Node.End : Node.Length)];
      if (isForEnd && nodes[right + Node.GreyEnd] === wanted) {
        node = 2 * node + 1;
      } else if (byRightLength + nodes[right + Node.GreyLength] === wanted) {
        node = 2 * node + 1;
        isForEnd = false;
      } else {
        node = 2 * node;
      }
    }
    return node - firstLeaf;
  }

  private combine(node: number): void {
    const { nodes } = this;
    const left = 2 * node * Node.Width;
    const right = left + Node.Width;
    const leftLength = nodes[left + Node.Length];
    const leftEnd = nodes[left + Node.End];
    const rightLength = nodes[right + Node.Length];
    const rightGreyLength = nodes[right + Node.GreyLength];
    this.write(
      node,
      leftLength + rightLength,
      greater(leftEnd + rightLength, nodes[right + Node.End]),
      greater(nodes[left + Node.GreyLength] + rightLength, leftLength + rightGreyLength),
      greater(
        nodes[right + Node.GreyEnd],
        greater(leftEnd + rightGreyLength, nodes[left + Node.GreyEnd] + rightLength),
      ),
    );
  }

  private write(
    node: number,
    length: number,
    end: number,
    greyLength: number,
    greyEnd: number,
  ): void {
    const at = node * Node.Width;
    this.nodes[at + Node.Length] = length;
    this.nodes[at + Node.End] = end;
    this.nodes[at + Node.GreyLength] = greyLength;
    this.nodes[at + Node.GreyEnd] = greyEnd;
  }
}

/** `Math.max` on doubles also has to look out for NaN and −0, which makes it slower. */
function greater(a: number, b: number): number {
  return a > b ? a : b;
}
