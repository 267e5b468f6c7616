import type { Random } from '@tutti-cp/solver';
import type { Compiled } from '../compilation/compile.js';
import type { Blame } from '../network/blame.js';
import type { Node } from '../network/node.js';

/** One kind of change to the decisions of a network. */
export interface Move {
  readonly name: string;
  /** The nodes that it may start from. The `slot` of each is its position here. */
  readonly starts: readonly Node[];
  /** False if it gains nothing from starting at a culprit. */
  readonly isAimed: boolean;
  /**
   * Makes the change at that position, and returns false if it has found none to make. `wish` is a value
   * that would help there, or `NaN`. It may propagate, and undo to marks of its own.
   */
  make(at: number, wish: number): boolean;
}

/** What moves work with. */
export interface Field extends Compiled {
  readonly random: Random;
  readonly blame: Blame;
  /** The cost plus the price of the violations. */
  energy(): number;
  /** The energy up to which the move that is being made will be kept. */
  limit(): number;
}

/** Mostly 1, and each further length that much less likely, up to `max`. */
export function shortLength(max: number, odds: number, random: Random): number {
  let length = 1;
  while (length < max && random.fraction() < odds) length++;
  return length;
}
