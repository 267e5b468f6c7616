/** What a sample calls to show its work on the page. */
import { type Plugin, type Progress, type Solution, type SolveResult, Solver } from 'tutti-cp';
import { type Problem, solutionToCsv } from 'tutti-cp/problems';
import type { Report } from '../messages.js';

export { type Bar, drawBars, drawRoutes, type Spot } from './drawing.js';

export interface Task extends Partial<Problem> {
  readonly model: Problem['model'];
  readonly plugins?: readonly Plugin[];
}

/** Solutions may come far faster than they can be drawn. */
const REDRAW_MILLISECONDS = 100;

export function report(news: Report): void {
  postMessage(news);
}

export function print(...values: readonly unknown[]): void {
  const textOf = (value: unknown): string =>
    Array.isArray(value) ? `[${value.map(textOf).join(', ')}]` : String(value);
  report({ printed: values.map(textOf).join(' ') });
}

/** Solves until it is done or stopped, and shows each better solution. */
export async function solve(task: Task, timeLimitSeconds?: number): Promise<SolveResult> {
  const { model, plugins, goal, hint, measure, inUnits = Number } = task;
  const shown = (value: number | undefined): number | undefined =>
    value === undefined || measure ? undefined : inUnits(value);
  let undrawn: Solution | undefined;
  const draw = (): void => {
    const solution = undrawn;
    undrawn = undefined;
    if (solution === undefined) return;
    const fault = task.check?.(solution);
    if (fault !== undefined) throw new Error(`the solution does not fit: ${fault}`);
    report({
      best: measure?.(solution) ?? shown(solution.objective),
      text: task.describe?.(solution) ?? solution.toArray().join(' '),
      svg: task.picture?.(solution),
      csv: task.toJson && solutionToCsv(task as Problem, solution),
    });
  };
  const solver = new Solver(model, { plugins });
  task.configure?.(solver);
  const timer = setInterval(draw, REDRAW_MILLISECONDS);
  const found = await solver
    .solveAsync({
      ...{ goal, hint, timeLimitSeconds, freeSearch: true },
      onSolution: (solution: Solution): void => void (undrawn = solution),
      onProgress: ({ bound }: Progress): void => report({ bound: shown(bound) }),
    })
    .finally((): void => clearInterval(timer));
  draw();
  const result = task.conclude?.(found) ?? found;
  report({ status: result.status, bound: shown(found.bound) });
  return result;
}

/** Park and Miller's generator of whole numbers, so that every visitor sees the same problems. */
export function dice(seed: number): (min: number, max: number) => number {
  let state = seed;
  return (min: number, max: number): number => {
    state = (state * 48271) % 2147483647;
    return min + (state % (max - min + 1));
  };
}
