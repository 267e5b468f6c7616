import { MAX_VALUE } from '@tutti-cp/concert';
import type { Condition } from '../branching/condition.js';

/** What both sides of a choice point have in common. */
export interface Fork {
  /** What a brancher chose here. It might choose otherwise if it were asked again. */
  readonly choice: Condition | undefined;
  /** A second run must come to a choice point with the same; see `signature.ts`. */
  readonly signature: number;
}

/**
 * One side of one choice point. The turns up to the root are all that is kept of a node: to get back
 * to it, the goals are run again along them.
 */
export class Turn implements Fork {
  readonly previous: Turn | undefined;
  /** The number of turns before it. */
  readonly depth: number;
  readonly isRight: boolean;
  readonly discrepancies: number;
  readonly choice: Condition | undefined;
  readonly signature: number;
  /**
   * The bounds of the objective and of the selectors around it, as they were when it was first taken.
   * A second run must see the same domains, so it gets these and not the tighter ones of later.
   */
  objective: readonly number[] | undefined = undefined;
  ceilings: readonly number[] | undefined = undefined;

  constructor(previous: Turn | undefined, isRight: boolean, { choice, signature }: Fork) {
    this.previous = previous;
    this.depth = previous === undefined ? 0 : previous.depth + 1;
    this.isRight = isRight;
    this.discrepancies = (previous?.discrepancies ?? 0) + Number(isRight);
    this.choice = choice;
    this.signature = signature;
  }

  /** The same turn, taken after `previous`. */
  after(previous: Turn | undefined): Turn {
    if (previous === this.previous) return this;
    const copy = new Turn(previous, this.isRight, this);
    copy.objective = this.objective;
    copy.ceilings = this.ceilings;
    return copy;
  }
}

/** Whether another engine, which has the variables below `sharedCount`, can follow the turns. */
export function isPortable(last: Turn, sharedCount: number): boolean {
  for (let turn: Turn | undefined = last; turn !== undefined; turn = turn.previous) {
    if (turn.choice !== undefined && turn.choice[0] >= sharedCount) return false;
  }
  return true;
}

/** Each turn becomes its side, its signature and three lists, each after its length; -1 stands for no list. */
export function encodeTurns(last: Turn): number[] {
  const turns: Turn[] = [];
  for (let turn: Turn | undefined = last; turn !== undefined; turn = turn.previous)
    turns.push(turn);
  const counted = (list: readonly number[] | undefined): number[] =>
    list ? [list.length, ...list] : [-1];
  return turns
    .reverse()
    .flatMap(({ isRight, signature, choice, objective, ceilings }: Turn): number[] => [
      Number(isRight),
      signature,
      ...counted(choice),
      ...counted(objective),
      ...counted(ceilings?.map((ceiling: number): number => Math.min(ceiling, MAX_VALUE))),
    ]);
}

export function decodeTurns(numbers: readonly number[]): Turn | undefined {
  let at = 0;
  const list = (): number[] | undefined => {
    const length = numbers[at++];
    return length < 0 ? undefined : numbers.slice(at, (at += length));
  };
  let last: Turn | undefined;
  while (at < numbers.length) {
    const [side, signature] = numbers.slice(at, (at += 2));
    last = new Turn(last, side === 1, { signature, choice: list() as Condition | undefined });
    last.objective = list();
    last.ceilings = list();
  }
  return last;
}
