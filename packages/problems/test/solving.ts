import { Solver } from '@tutti-cp/all';
import { expect } from 'vitest';
import { readProblem } from '../src/index.js';

/** Reads and solves a file as the command does. */
export async function solveFile(content, options = {}) {
  const problem = await readProblem('file.txt', Buffer.from(content), options);
  const solver = new Solver(problem.model);
  problem.configure?.(solver);
  const found = solver.solve();
  const { solution, status, objective } = problem.conclude?.(found) ?? found;
  if (solution) expect(problem.check(solution)).toBeUndefined();
  const { warnings } = problem;
  const picture = solution && problem.picture?.(solution);
  return { status, objective, warnings, picture, json: solution && problem.toJson(solution) };
}

/** `line: message` for a file that is refused. */
export function faultOf(content, options = {}) {
  return readProblem('file.txt', Buffer.from(content), options).then(
    () => 'no error',
    ({ line, message }) => `${line}: ${message}`,
  );
}
