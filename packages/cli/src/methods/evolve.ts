import {
  type AsyncOptions,
  type Constraint,
  type Goal,
  type Solution,
  type SolveOptions,
  type SolveResult,
  Solver,
  evolveAsync,
  improveSolution,
  improvementProcessor,
  kinds,
} from '@tutti-cp/all';
import type { AnySolver } from '@tutti-cp/flatzinc';
import { InputError } from '@tutti-cp/problems/files';
import type { Choices } from './choices.js';

/** The local search that each offspring gets, in the engine's units of work. */
const WORK_PER_OFFSPRING = 250_000;

const TOURS = [kinds.circuit.name, kinds.subCircuit.name, kinds.routes.name];

/** Local search has fast moves for these. Other models do better with a search that learns. */
function suitsLocalSearch({ kind }: Constraint): boolean {
  return TOURS.includes(kind.name) || kind.name === kinds.noOverlap.name;
}

/** `--method evolve`. */
export async function solveByEvolution(
  solver: AnySolver,
  options: SolveOptions & AsyncOptions,
  { processor, selector }: Partial<Choices> = {},
): Promise<SolveResult> {
  if (!(solver instanceof Solver)) {
    throw new InputError('--method evolve runs on one worker, without --workers or --cluster');
  }
  // A bound on the length of a tour serves proofs, and would take most of the time of each repair.
  for (const kind of TOURS) solver.setDefaultFilterLevel(kind, 'low');
  const improve = [...solver.model.constraints].some(suitsLocalSearch)
    ? improvementProcessor((start: () => Solution, own: number): Goal =>
        improveSolution(start, { workLimit: WORK_PER_OFFSPRING, seed: own }),
      )
    : undefined;
  return evolveAsync(solver, { ...options, improve, operators: processor, selector });
}
