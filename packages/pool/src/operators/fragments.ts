const NONE = -1;

/** Paths that grow an edge at a time, until they make one tour. */
export class Fragments {
  private readonly isDirected: boolean;
  /** Each node's neighbours. In a directed path they are its successor and its predecessor. */
  private readonly ahead: Int32Array;
  private readonly behind: Int32Array;
  /** For a node at one end of a path, the node at the other. */
  private readonly otherEnd: Int32Array;

  constructor(nodeCount: number, isDirected: boolean) {
    this.isDirected = isDirected;
    this.ahead = new Int32Array(nodeCount).fill(NONE);
    this.behind = new Int32Array(nodeCount).fill(NONE);
    this.otherEnd = Int32Array.from(this.ahead.keys());
  }

  isEnd(node: number): boolean {
    return this.ahead[node] === NONE || this.behind[node] === NONE;
  }

  /** Whether the edge would make neither a fork nor a cycle. */
  canJoin(from: number, to: number): boolean {
    const isFree = this.isDirected
      ? this.ahead[from] === NONE && this.behind[to] === NONE
      : this.isEnd(from) && this.isEnd(to);
    return isFree && from !== to && this.otherEnd[from] !== to;
  }

  /** Adds the edge, if it can. */
  join(from: number, to: number): void {
    const { ahead, behind, otherEnd } = this;
    if (!this.canJoin(from, to)) return;
    (ahead[from] === NONE ? ahead : behind)[from] = to;
    (behind[to] === NONE ? behind : ahead)[to] = from;
    const first = otherEnd[from];
    const last = otherEnd[to];
    otherEnd[first] = last;
    otherEnd[last] = first;
  }

  /** The nodes in order, once they make one path. */
  path(nodes: readonly number[]): number[] {
    const { ahead, behind } = this;
    const path: number[] = [];
    let node = nodes.find((each: number): boolean =>
      this.isDirected ? behind[each] === NONE : this.isEnd(each),
    );
    for (let previous = NONE; node !== undefined && node !== NONE;) {
      path.push(node);
      [previous, node] = [node, ahead[node] === previous ? behind[node] : ahead[node]];
    }
    return path;
  }
}
