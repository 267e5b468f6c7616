import type { ConstraintKind, IntVar, Operand, ValueOf } from '@tutti-cp/concert';
import type { Random } from '../branching/random.js';
import { ExtensionPoint } from '../registry/plugin.js';

/** Where local search stands, for a move that starts from there. */
export interface MoveContext {
  readonly random: Random;
  /** The value that a variable or an argument of the constraint had before the move. */
  readonly value: ValueOf;
  /** Changes a variable. The move is dropped if that is no decision, or lacks the value. */
  set(variable: IntVar, value: number): void;
}

/** What local search may know of a kind of constraint, besides whether it holds. */
export interface Measure<Args = unknown> {
  readonly kind: ConstraintKind<Args>;
  /**
   * Expressions that are all 0 or less exactly where the constraint holds, and grow the further it is
   * from that. Each is kept up to date incrementally, and has a weight of its own.
   */
  violations?(args: Args): readonly Operand[];
  /** One such number, for what expressions cannot say. It is computed whenever an argument changes. */
  degree?(args: Args, value: ValueOf): number;
  /** Makes a random change that keeps the constraint satisfied, if it is. */
  move?(args: Args, context: MoveContext): void;
}

/** Where plugins tell local search about their kinds. */
export const measures: ExtensionPoint<Measure> = new ExtensionPoint('measures');
