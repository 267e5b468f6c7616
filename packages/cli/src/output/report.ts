import type { SolveResult } from '@tutti-cp/all';
import type { Problem } from '@tutti-cp/problems';

/** The outcome for people: a few `key: value` lines, then the solution. */
export function textReport(result: SolveResult, problem: Problem, seconds: number): string {
  const { status, stoppedBy, reason, objective, bound, solution } = result;
  const facts = {
    status,
    'stopped by': stoppedBy,
    reason,
    objective,
    bound,
    seconds: seconds.toFixed(2),
  };
  const lines = Object.entries(facts).flatMap(([key, value]: [string, unknown]): string[] =>
    value === undefined ? [] : [`${key}: ${value}`],
  );
  if (solution !== undefined) lines.push('', problem.describe(solution).trimEnd());
  return lines.join('\n');
}

/** The outcome for programs. Every key is always there, with null for what is absent. */
export function jsonReport(result: SolveResult, problem: Problem, seconds: number): string {
  return JSON.stringify({
    status: result.status,
    stoppedBy: result.stoppedBy ?? null,
    reason: result.reason ?? null,
    objective: result.objective ?? null,
    bound: result.bound ?? null,
    seconds: Number(seconds.toFixed(3)),
    statistics: result.statistics,
    solution: result.solution === undefined ? null : problem.toJson(result.solution),
  });
}
