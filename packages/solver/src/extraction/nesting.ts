import { type IntExpr, postOrder } from '@tutti-cp/concert';

const MAX_NESTING = 120;

/** Keeps the recursion of extraction shallow, however deep the expressions are. */
export class Nesting {
  /** Whoever catches an error that has skipped calls of `leave` sets this back. */
  depth: number = 0;
  private readonly isDone: (node: IntExpr) => boolean;
  private readonly extract: (node: IntExpr) => void;

  constructor(isDone: (node: IntExpr) => boolean, extract: (node: IntExpr) => void) {
    this.isDone = isDone;
    this.extract = extract;
  }

  /** Call before descending into `node`. Too far down, it first extracts `node` from the leaves up. */
  enter(node: IntExpr): void {
    if (++this.depth <= MAX_NESTING || node.depth < MAX_NESTING / 4) return;
    const depth = this.depth;
    const isDeep = (below: IntExpr): boolean => below.depth > 2 && !this.isDone(below);
    for (const below of postOrder([node], isDeep)) {
      this.depth = 0;
      this.extract(below);
    }
    this.depth = depth;
  }

  leave(): void {
    this.depth--;
  }
}
