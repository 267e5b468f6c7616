import { type OptionsCheck, optionsCheck } from '@tutti-cp/concert';

/** A model that cannot be solved as given, a wrong call, or a fault in a plugin. */
export class SolverError extends Error {
  override readonly name: string = 'SolverError';
}

/** A constraint whose values could leave the range in which the engine is exact. */
export class OverflowError extends SolverError {
  override readonly name: string = 'OverflowError';
}

/** Refuses an unknown option with a `SolverError`. */
export const requireOptions: OptionsCheck = optionsCheck(SolverError);
