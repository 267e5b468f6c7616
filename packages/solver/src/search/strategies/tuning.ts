import { SolverError, requireOptions } from '../../errors.js';

/** Changes the course of free search, never its answers. Workers of a portfolio each have their own. */
export interface Tuning {
  /** The failures between the most frequent restarts. The default is 200. */
  readonly restartFailures?: number;
  /** The values to try first: those of the best solution (the default), or those last held. */
  readonly phase?: 'best' | 'saved';
  /**
   * Fixed shares of the work, in place of those that the search finds for itself; activity search has
   * 1. The keys are `goal`, `bound` (probing the objective from below), `cores`, and search methods.
   */
  readonly shares?: Readonly<Record<string, number>>;
}

export function checkTuning(tuning: Tuning): void {
  requireOptions('tuning', tuning, ['restartFailures', 'phase', 'shares']);
  const { restartFailures = 1, phase = 'best', shares = {} } = tuning;
  if (!(restartFailures >= 1)) throw new SolverError('tuning.restartFailures must be at least 1');
  if (phase !== 'best' && phase !== 'saved')
    throw new SolverError('tuning.phase must be "best" or "saved"');
  for (const [name, share] of Object.entries(shares)) {
    if (!(share >= 0 && share < Infinity))
      throw new SolverError(`tuning.shares.${name} must be a finite number, 0 or more`);
  }
}
