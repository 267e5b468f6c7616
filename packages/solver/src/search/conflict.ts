import type { Constraint } from '@tutti-cp/concert';
import { OverflowError } from '../errors.js';
import type { SolveResult, Status } from './result.js';

/** The options of `findConflict`. */
export interface ConflictOptions {
  readonly timeLimitSeconds?: number;
  readonly seed?: number;
  /** The constraints that may be blamed; the model's others always hold. The default is all. */
  readonly among?: readonly Constraint[];
}

/** What `findConflict` gives. */
export interface Conflict {
  /** `infeasible` if there is a conflict; `unknown` if time ran out before that was settled. */
  readonly status: Exclude<Status, 'optimal'>;
  /** Constraints that cannot hold together, in the model's order. */
  readonly constraints: readonly Constraint[];
  /** Their names, or for those that have none their kinds. */
  readonly names: readonly string[];
  /** Whether dropping any one of them is proven to end the conflict. */
  readonly isMinimal: boolean;
}

/**
 * Narrows the suspects to a minimal conflict by halving (QuickXplain; Junker, AAAI 2004). Each test
 * extracts its constraints afresh, so that they propagate at full strength, whatever their kinds.
 */
export function findConflict(
  background: readonly Constraint[],
  suspects: readonly Constraint[],
  test: (constraints: readonly Constraint[]) => SolveResult,
): Conflict {
  const status = test([...background, ...suspects]).status as Conflict['status'];
  if (status !== 'infeasible') return { status, constraints: [], names: [], isMinimal: false };

  let isMinimal = true;
  let isOutOfTime = false;
  const isRefuted = (subset: readonly Constraint[]): boolean => {
    try {
      const verdict = test(subset);
      isOutOfTime = verdict.stoppedBy === 'time';
      // The subset may lack the bounds that kept its numbers in range. Nothing is known of it then.
      isMinimal &&= verdict.status !== 'unknown';
      return verdict.status === 'infeasible';
    } catch (error) {
      if (!(error instanceof OverflowError)) throw error;
      isMinimal = false;
      return false;
    }
  };
  const narrow = (
    kept: readonly Constraint[],
    isNew: boolean,
    rest: readonly Constraint[],
  ): readonly Constraint[] => {
    if (isOutOfTime) return rest;
    if (isNew && isRefuted(kept)) return [];
    if (rest.length <= 1) return rest;
    const first = rest.slice(0, rest.length >> 1);
    const fromSecond = narrow([...kept, ...first], true, rest.slice(first.length));
    return [...narrow([...kept, ...fromSecond], fromSecond.length > 0, first), ...fromSecond];
  };
  const constraints = narrow(background, background.length > 0, suspects);
  return { status, constraints, names: constraints.map(String), isMinimal };
}
