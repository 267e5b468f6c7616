import type { Compiled, Sense } from './compilation.js';
import { minizinc } from './driver.js';
import type { Instance } from './manifest.js';

/** What a solver claims. */
export interface Answer {
  readonly status: 'optimal' | 'solution' | 'unsat' | 'unknown' | 'error';
  /** The last solution, as MiniZinc data. */
  readonly data?: string;
  readonly objective?: number;
}

const OBJECTIVE = /^_objective = (-?\d+);$/m;

/** Reads a FlatZinc solver's standard output. */
export function readAnswer(stdout: string, { outputModel, sense }: Compiled): Answer {
  if (/^=====ERROR=====/m.test(stdout)) return { status: 'error' };
  if (/^=====UNSATISFIABLE=====/m.test(stdout)) return { status: 'unsat' };
  const last = stdout.split(/^-{10}\r?$/m).at(-2);
  if (last === undefined) return { status: 'unknown' };

  const shown = minizinc(['--ozn-file', outputModel, '--soln-sep', ''], `${last}\n----------\n`);
  if (sense === 'satisfy') return { status: 'solution', data: shown };
  return {
    status: /^={10}\r?$/m.test(stdout) ? 'optimal' : 'solution',
    data: shown.replace(OBJECTIVE, ''),
    objective: Number(OBJECTIVE.exec(shown)?.[1]),
  };
}

/** Whether the answer leaves nothing to find out. */
export function isFinal({ status }: Answer, sense: Sense): boolean {
  return (
    status === 'optimal' || status === 'unsat' || (status === 'solution' && sense === 'satisfy')
  );
}

/** How the answer contradicts what is known of the instance, if it does. */
export function contradiction(answer: Answer, known: Instance, sense: Sense): string | undefined {
  if (answer.status === 'unknown' || answer.status === 'error') return undefined;
  if (answer.status === 'unsat') {
    return known.status === 'unsat' ? undefined : 'it claims there is no solution, but there is';
  }
  if (known.status === 'unsat') return 'it gives a solution, but there is none';
  if (answer.objective === undefined || known.objective === undefined) return undefined;
  if (Number.isNaN(answer.objective)) return 'its solution has no objective value';

  const gain = (answer.objective - known.objective) * (sense === 'maximize' ? 1 : -1);
  if (gain > 0 && known.status === 'optimal') {
    return `${answer.objective} is better than the optimum, ${known.objective}`;
  }
  if (gain < 0 && answer.status === 'optimal') {
    return `it claims that ${answer.objective} is optimal, but ${known.objective} can be reached`;
  }
  return undefined;
}
