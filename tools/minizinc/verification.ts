import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Answer } from './answer.js';
import { minizinc } from './driver.js';
import type { Instance } from './manifest.js';
import type { FlatZincSolver } from './solvers.js';

const TIME_LIMIT_MILLISECONDS = 30_000;

export interface Verdict {
  readonly outcome: 'verified' | 'refuted' | 'unverified';
  readonly reason?: string;
}

const BROKEN: Verdict = { outcome: 'refuted', reason: 'its solution breaks the model' };

/**
 * Gives a solution back to the model as data. MiniZinc evaluates the constraints itself, by the
 * standard library's definitions; the referee only fills in variables that the output leaves out.
 */
export function verify(
  instance: Instance,
  { data, objective }: Answer,
  referee: FlatZincSolver,
  scratch: string,
): Verdict {
  const solution = join(scratch, 'solution.dzn');
  writeFileSync(solution, data ?? '');
  let output: string;
  try {
    output = minizinc([
      ...['--solver', referee.configFile, '-G', 'std', '--allow-multiple-assignments'],
      ...['--output-mode', 'dzn', '--output-objective'],
      ...['--time-limit', `${TIME_LIMIT_MILLISECONDS}`, ...instance.files, solution],
    ]);
  } catch (error) {
    const { message } = error as Error;
    // For a value outside its variable's domain, newer versions give an error in place of a status.
    if (message.includes('parameter out of range')) return BROKEN;
    return { outcome: 'unverified', reason: message };
  }
  if (output.includes('=====UNSATISFIABLE=====')) return BROKEN;
  if (!output.includes('----------')) {
    return { outcome: 'unverified', reason: 'the referee ran out of time' };
  }
  const actual = Number([...output.matchAll(/^_objective = (-?\d+);$/gm)].at(-1)?.[1]);
  if (objective === undefined || actual === objective) return { outcome: 'verified' };
  return {
    outcome: 'refuted',
    reason: `its solution has the objective ${actual}, not ${objective}`,
  };
}
