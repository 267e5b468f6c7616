/** Where the arc at a place in a node's list leads; or a negative number, if it is gone. */
type HeadAt = (place: number, node: number) => number;

const enum Mark {
  Unseen = 0,
  /** The rank of a node whose component is known. */
  Done = 0x3fffffff,
}

/** The strongly connected components of a graph (Tarjan, SIAM J. Comput. 1, 1972), without recursion. */
export class StrongComponents {
  /** For each node, one node that stands for its component. */
  readonly roots: Int32Array;
  /** `find` spreads the 1s that the caller has put here to all nodes that lead to them. */
  readonly marks: Uint8Array;

  private readonly firsts: Int32Array;
  private readonly ranks: Int32Array;
  /** The least rank that each node is known to reach among those with no component yet. */
  private readonly lows: Int32Array;
  private readonly cursors: Int32Array;
  private readonly path: Int32Array;
  private readonly waiting: Int32Array;
  private waitingCount: number = 0;

  /** The list of a node runs from its entry in `firsts` to the next one's. */
  constructor(firsts: Int32Array) {
    const count = firsts.length - 1;
    this.firsts = firsts;
    this.roots = new Int32Array(count);
    this.marks = new Uint8Array(count);
    this.ranks = new Int32Array(count);
    this.lows = new Int32Array(count);
    this.cursors = new Int32Array(count);
    this.path = new Int32Array(count);
    this.waiting = new Int32Array(count);
  }

  find(headAt: HeadAt): void {
    const ranks = this.ranks.fill(Mark.Unseen);
    for (let node = 0; node < ranks.length; node++)
      if (ranks[node] === Mark.Unseen) this.visit(node, headAt);
  }

  private visit(start: number, headAt: HeadAt): void {
    const { firsts, ranks, lows, cursors, path, marks } = this;
    path[0] = this.enter(start);
    for (let depth = 0; depth >= 0;) {
      const node = path[depth];
      if (cursors[node] === firsts[node + 1]) {
        if (lows[node] === ranks[node]) this.close(node);
        depth--;
        continue;
      }
      const next = headAt(cursors[node], node);
      if (next >= 0) {
        if (ranks[next] === Mark.Unseen) {
          // The cursor stays, so that the arc is seen again on the way back.
          path[++depth] = this.enter(next);
          continue;
        }
        lows[node] = Math.min(lows[node], lows[next]);
        marks[node] |= marks[next];
      }
      cursors[node]++;
    }
  }

  private enter(node: number): number {
    this.waiting[this.waitingCount++] = node;
    this.ranks[node] = this.lows[node] = this.waitingCount;
    this.cursors[node] = this.firsts[node];
    return node;
  }

  private close(root: number): void {
    for (let node = -1; node !== root;) {
      node = this.waiting[--this.waitingCount];
      this.ranks[node] = this.lows[node] = Mark.Done;
      this.roots[node] = root;
      this.marks[node] = this.marks[root];
    }
  }
}
