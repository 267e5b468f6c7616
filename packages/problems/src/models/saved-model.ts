/** A model saved by `modelToJson`. */
import { type IntVar, type Solution, modelFromJson, solutionToJson } from '@tutti-cp/all';
import { parseJson } from '../input/json.js';
import { tableOf } from '../csv.js';
import type { Format, Problem, Settings, Table } from '../problem.js';
import { firstViolation } from './violation.js';

export const format: Format = {
  recognise: (text: string): boolean => /"format"\s*:\s*"tutti-model"/.test(text),
  read: (text: string, { plugins }: Settings = {}): Problem => ({
    model: modelFromJson(parseJson(text), { plugins }),
    check: firstViolation,
    describe,
    toTable: (solution: Solution): Table =>
      tableOf(
        solution.model.variables.map((each: IntVar): object => ({
          name: each.toString(),
          value: solution.value(each),
        })),
      ),
    toJson: solutionToJson,
  }),
};

function describe(solution: Solution): string {
  return solution.model.variables
    .map((variable: IntVar): string => `${variable.toString()} = ${solution.value(variable)}`)
    .join('\n');
}
