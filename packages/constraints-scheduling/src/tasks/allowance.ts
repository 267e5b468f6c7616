import type { ReversibleInt, Store } from '@tutti-cp/solver';

/** The tasks that the reasons of one branch may name between them. */
const MAX_NAMED = 2 ** 21;

/**
 * A reason that is given in advance may name every task, and is kept as long as its branch. To move
 * each task of a large resource would take quadratic time and space, so a branch gets only so many.
 */
export class Allowance {
  private readonly store: Store;
  private readonly limit: number;
  private readonly inBranch: ReversibleInt;
  /** Those given since the search last came back to its root. */
  private atRoot: number = 0;

  constructor(store: Store, taskCount: number) {
    this.store = store;
    this.limit = MAX_NAMED / taskCount;
    this.inBranch = store.reversibleInt(0);
  }

  /** Whether there is room for another reason. */
  isLeft(): boolean {
    if (this.store.depth === 0) return this.atRoot < this.limit;
    this.atRoot = 0;
    return this.inBranch.getValue() < this.limit;
  }

  spend(): void {
    if (this.store.depth === 0) this.atRoot++;
    else this.inBranch.setValue(this.inBranch.getValue() + 1);
  }
}
