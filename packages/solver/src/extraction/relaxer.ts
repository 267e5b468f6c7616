import type { ConstraintKind, Kind, Operand } from '@tutti-cp/concert';
import type { Work } from '../engine/clock.js';
import type { Sum } from '../primitives/sum.js';
import { type Extension, ExtensionPoint } from '../registry/plugin.js';
import type { Extraction } from './extraction.js';

/**
 * Takes the rows of a linear relaxation. Each must hold in every solution, for some whole values of
 * the auxiliaries. The sums that it gives are the caller's own, but only it knows their bounds.
 */
export interface Relaxer {
  readonly extraction: Extraction;
  /** The value of the operand; that of a constraint is 1 if it holds. */
  sum(operand: Operand): Sum;
  /** 1 if the operand has the value, and else 0. */
  equals(operand: Operand, value: number): Sum;
  /** The same for each value that the operand has left, unless they are too many. */
  choices(operand: Operand): Map<number, Sum> | undefined;
  /** So many new unknowns between 0 and 1, unless they are too many. */
  auxiliaries(count: number): Sum[] | undefined;
  min(sum: Sum): number;
  max(sum: Sum): number;
  /** `sum <= bound`; with `unless`, which is never negative, only where that is 0. */
  atMost(sum: Sum, bound: number, unless?: Sum): void;
  equal(sum: Sum, value: number, unless?: Sum): void;
  /** For rows that are too many to list: `find` adds some over the terms that their values break. */
  separate(terms: readonly Sum[], find: (values: Float64Array) => Work): void;
}

/** Gives the rows for a constraint that must hold. */
export type RowRule<Args> = (relaxer: Relaxer, args: Args) => Work;

/** Where plugins give `@tutti-cp/lp` the rows of their kinds. `relaxConstraint` makes the contributions. */
export const rowRules: ExtensionPoint<readonly [Kind, RowRule<never>]> = new ExtensionPoint(
  'row rules',
);

/** The extension that has constraints of `kind` relaxed by `rule`. */
export function relaxConstraint<Args>(kind: ConstraintKind<Args>, rule: RowRule<Args>): Extension {
  return rowRules.of([kind, rule]);
}
