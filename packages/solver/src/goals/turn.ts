import type { Condition } from '../search/condition.js';

/**
 * One side of one choice point. The turns up to the root are all that is kept of a node: to get back
 * to it, the goals are run again along them.
 */
export class Turn {
  readonly previous: Turn | undefined;
  /** The number of turns before it. */
  readonly depth: number;
  readonly isRight: boolean;
  readonly discrepancies: number;
  /** What a brancher chose here. It might choose otherwise if it were asked again. */
  readonly choice: Condition | undefined;
  /**
   * The bounds of the objective and of the selectors around it, as they were when it was first taken.
   * A second run must see the same domains, so it gets these and not the tighter ones of later.
   */
  objective: readonly number[] | undefined = undefined;
  ceilings: readonly number[] | undefined = undefined;

  constructor(previous: Turn | undefined, isRight: boolean, choice: Condition | undefined) {
    this.previous = previous;
    this.depth = previous === undefined ? 0 : previous.depth + 1;
    this.isRight = isRight;
    this.discrepancies = (previous?.discrepancies ?? 0) + Number(isRight);
    this.choice = choice;
  }

  /** The same turn, taken after `previous`. */
  after(previous: Turn | undefined): Turn {
    if (previous === this.previous) return this;
    const copy = new Turn(previous, this.isRight, this.choice);
    copy.objective = this.objective;
    copy.ceilings = this.ceilings;
    return copy;
  }
}
