/** FlatZinc, as text or as JSON. */
import type { Solution } from '@tutti-cp/all';
import { formatSolution, outputValues, readFlatZinc } from '@tutti-cp/flatzinc';
import type { Format, Problem, Settings } from '../problem.js';
import { firstViolation } from './violation.js';

const SOLVE_ITEM = /(^|;)[ \t]*solve\s*(::|satisfy|minimize|maximize)/m;
const JSON_SOLVE_ITEM = /"method"\s*:\s*"(satisfy|minimize|maximize)"/;

export const format: Format = {
  recognise: (text: string): boolean => SOLVE_ITEM.test(text) || JSON_SOLVE_ITEM.test(text),
  read(text: string, { plugins }: Settings = {}): Problem {
    const flatZinc = readFlatZinc(text, { plugins });
    return {
      ...flatZinc,
      check: firstViolation,
      describe: (solution: Solution): string => formatSolution(flatZinc, solution),
      toJson: (solution: Solution): unknown => outputValues(flatZinc, solution),
    };
  },
};
