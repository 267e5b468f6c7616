import type { Model } from '../model.js';
import { Solution } from '../solution.js';
import { VERSION, arrayAt, mismatch, openDocument } from './document.js';

const SOLUTION_FORMAT = 'tutti-solution';

/** A solution as plain data: the values of the model's variables, in order. */
export interface SolutionJson {
  readonly format: typeof SOLUTION_FORMAT;
  readonly version: number;
  readonly values: readonly number[];
}

/** The values of the model's variables, ready for `JSON.stringify`. */
export function solutionToJson(solution: Solution): SolutionJson {
  return { format: SOLUTION_FORMAT, version: VERSION, values: solution.toArray() };
}

/** Rebuilds a solution for `model`. Its `violations` tell whether it is feasible there. */
export function solutionFromJson(data: unknown, model: Model): Solution {
  const values = arrayAt('values', openDocument(data, SOLUTION_FORMAT).values);
  const odd = values.findIndex((value: unknown): boolean => typeof value !== 'number');
  if (odd >= 0) throw mismatch(`values[${odd}]`, 'an integer', values[odd]);
  return new Solution(model, values as readonly number[]);
}
