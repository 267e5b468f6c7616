import { optionsFault } from '@tutti-cp/concert';

/** A model that cannot be solved as given, a wrong call, or a fault in a plugin. */
export class SolverError extends Error {
  override readonly name: string = 'SolverError';
}

/** A constraint whose values could leave the range in which the engine is exact. */
export class OverflowError extends SolverError {
  override readonly name: string = 'OverflowError';
}

/** Returns the options, if they are an object with no members but those of `names`. */
export function requireOptions<Options>(
  caller: string,
  options: Options,
  names: readonly (keyof Options & string)[],
): Options {
  const fault = optionsFault(options, names);
  if (fault === undefined) return options;
  throw new SolverError(`${caller}: ${fault}`);
}
