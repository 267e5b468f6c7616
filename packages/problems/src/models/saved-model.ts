/** A model saved by `modelToJson`. */
import { type IntVar, type Solution, modelFromJson, solutionToJson } from '@tutti-cp/all';
import { parseJson } from '../input/json.js';
import type { Format, Problem } from '../problem.js';
import { firstViolation } from './violation.js';

export const format: Format = {
  recognise: (text: string): boolean => /"format"\s*:\s*"tutti-model"/.test(text),
  read: (text: string): Problem => ({
    model: modelFromJson(parseJson(text)),
    check: firstViolation,
    describe,
    toJson: solutionToJson,
  }),
};

function describe(solution: Solution): string {
  return solution.model.variables
    .map((variable: IntVar): string => `${variable.toString()} = ${solution.value(variable)}`)
    .join('\n');
}
