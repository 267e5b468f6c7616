import type { Matching } from './matching.js';

const enum Mark {
  Unseen = 0,
  /** The rank of a node whose component is known. */
  Done = 0x3fffffff,
}

/** The strongly connected components of a matching's residual graph (Tarjan, SIAM J. Comput. 1, 1972). */
export class Components {
  /** For each node, one node that stands for its component. */
  readonly roots: Int32Array;
  /** For each node, 1 if a node with room can be reached from it. */
  readonly reachesRoom: Uint8Array;

  private readonly matching: Matching;
  private readonly ranks: Int32Array;
  /** The least rank that each node is known to reach among those with no component yet. */
  private readonly lows: Int32Array;
  private readonly cursors: Int32Array;
  private readonly path: Int32Array;
  private readonly waiting: Int32Array;
  private waitingCount: number = 0;

  constructor(matching: Matching) {
    const count = matching.limits.length;
    this.matching = matching;
    this.roots = new Int32Array(count);
    this.reachesRoom = new Uint8Array(count);
    this.ranks = new Int32Array(count);
    this.lows = new Int32Array(count);
    this.cursors = new Int32Array(count);
    this.path = new Int32Array(count);
    this.waiting = new Int32Array(count);
  }

  find(): void {
    const ranks = this.ranks.fill(Mark.Unseen);
    for (let node = 0; node < ranks.length; node++)
      if (ranks[node] === Mark.Unseen) this.visit(node);
  }

  private visit(start: number): void {
    const { matching, ranks, lows, cursors, path, reachesRoom } = this;
    const { firsts, incident } = matching;
    path[0] = this.enter(start);
    for (let depth = 0; depth >= 0;) {
      const node = path[depth];
      if (cursors[node] === firsts[node + 1]) {
        if (lows[node] === ranks[node]) this.close(node);
        depth--;
        continue;
      }
      const edge = incident[cursors[node]];
      if (matching.leads(edge, node)) {
        const next = matching.across(edge, node);
        if (ranks[next] === Mark.Unseen) {
          // The cursor stays, so that the edge is seen again on the way back.
          path[++depth] = this.enter(next);
          continue;
        }
        lows[node] = Math.min(lows[node], lows[next]);
        reachesRoom[node] |= reachesRoom[next];
      }
      cursors[node]++;
    }
  }

  private enter(node: number): number {
    this.waiting[this.waitingCount++] = node;
    this.ranks[node] = this.lows[node] = this.waitingCount;
    this.cursors[node] = this.matching.firsts[node];
    this.reachesRoom[node] = this.matching.hasRoom(node) ? 1 : 0;
    return node;
  }

  private close(root: number): void {
    for (let node = -1; node !== root;) {
      node = this.waiting[--this.waitingCount];
      this.ranks[node] = this.lows[node] = Mark.Done;
      this.roots[node] = root;
      this.reachesRoom[node] = this.reachesRoom[root];
    }
  }
}
