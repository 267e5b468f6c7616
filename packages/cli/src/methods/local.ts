/** The values of `--method` that use local search. */
import {
  type AsyncOptions,
  type Constraint,
  type Kind,
  type Model,
  type Progress,
  type Solution,
  type SolveOptions,
  type SolveResult,
  Solver,
  headStart,
  kinds,
  localSearchAsync,
  localSearchTuning,
} from '@tutti-cp/all';
import type { AnySolver } from '@tutti-cp/flatzinc';
import { InputError } from '@tutti-cp/problems/files';
import type { Choices } from './choices.js';

type Options = SolveOptions & AsyncOptions;

/** From this many nodes on, extracting a tour takes longer than finding a good one. */
const LARGE_TOUR = 300;

/** `local`. Several workers run free search, the first with most of its work on the local methods. */
export function solveLocally(
  solver: AnySolver,
  options: Options,
  { neighbourhood, metaheuristic }: Choices,
): Promise<SolveResult> {
  if (solver instanceof Solver)
    return localSearchAsync(solver, { ...options, neighbourhood, metaHeuristic: metaheuristic });
  if (neighbourhood !== undefined)
    throw new InputError(
      '--neighbourhood runs on one worker, without --workers, --strategy or --cluster',
    );
  return solver.solveAsync({ ...options, freeSearch: true, tuning: localSearchTuning });
}

/** `auto`: free search. Workers report nothing before they have extracted, so for a large tour they get a head start. */
export async function solveAutomatically(
  solver: AnySolver,
  model: Model,
  options: Options,
): Promise<SolveResult> {
  const startedAt = performance.now();
  const first =
    !(solver instanceof Solver) && hasLargeTour(model) ? headStart(model, options.seed) : undefined;
  const spent = (performance.now() - startedAt) / 1000;
  const timeLimitSeconds = Math.max(0, (options.timeLimitSeconds ?? Infinity) - spent);
  const free = { ...options, timeLimitSeconds, freeSearch: true };
  if (first === undefined) return solver.solveAsync(free);
  const sign = model.objectives[0].sense === 'minimize' ? 1 : -1;
  const gainOf = ({ objective = Infinity * sign }: Solution | SolveResult): number =>
    sign * ((first.objective as number) - objective);
  options.onSolution?.(first, { bound: undefined, seconds: 0 });
  const result = await solver.solveAsync({
    ...free,
    hint: first,
    onSolution(solution: Solution, progress: Progress): void {
      if (gainOf(solution) > 0) options.onSolution?.(solution, progress);
    },
  });
  if (gainOf(result) >= 0) return result;
  return { ...result, status: 'feasible', solution: first, objective: first.objective };
}

function hasLargeTour(model: Model): boolean {
  const tours: readonly Kind[] = [kinds.circuit, kinds.subCircuit, kinds.routes, kinds.fleet];
  return (
    model.variables.length >= LARGE_TOUR &&
    [...model.constraints].some(({ kind }: Constraint): boolean => tours.includes(kind))
  );
}
