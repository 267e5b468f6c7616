import { InputError } from '@tutti-cp/problems/files';

/** How to search. The names are those of Tutti or of a plugin. */
export interface Choices {
  /** `exact` leaves out the plugins' search methods, which `auto` mixes into complete search. */
  readonly method: 'auto' | 'exact' | 'local' | 'evolve';
  readonly neighbourhood?: readonly string[];
  readonly metaheuristic?: string;
  readonly processor?: readonly string[];
  readonly selector?: string;
}

const METHODS = {
  neighbourhood: 'local',
  metaheuristic: 'local',
  processor: 'evolve',
  selector: 'evolve',
} as const;

/** A name implies its method. */
export function methodOf(choices: Choices): Choices['method'] {
  let { method } = choices;
  for (const [flag, needed] of Object.entries(METHODS)) {
    if (choices[flag as keyof typeof METHODS] === undefined) continue;
    if (method !== 'auto' && method !== needed)
      throw new InputError(`--${flag} is for --method ${needed}, and not ${method}`);
    method = needed;
  }
  if (choices.metaheuristic !== undefined && choices.neighbourhood === undefined)
    throw new InputError('--metaheuristic needs --neighbourhood; "tutti plugins" lists them');
  return method;
}
