/** Checks of what the solver reports, with its real search. */
import { type Objective, evaluateAt } from '@tutti-cp/concert';
import type { Solver } from '../solver.js';
import type { Assignment } from './brute-force.js';
import { describeAssignment } from './description.js';
import { Fault } from './fault.js';

export function checkEnumeration(
  solver: Solver,
  solutions: readonly Assignment[],
  seed: number,
  learning: boolean,
): void {
  const fault = (summary: string, assignment: Assignment): Fault =>
    new Fault(
      `${summary}, enumerating ${learning ? 'with' : 'without'} learning`,
      `assignment: ${describeAssignment(solver.model, assignment)}`,
    );
  const isSeen = new Map(
    solutions.map((each: Assignment): [string, boolean] => [String(each), false]),
  );
  for (const solution of solver.solutions({ seed, learning, check: false })) {
    const assignment = solution.toArray();
    const state = isSeen.get(String(assignment));
    if (state === undefined) throw fault('a non-solution was accepted', assignment);
    if (state) throw fault('a solution was reported twice', assignment);
    isSeen.set(String(assignment), true);
  }
  const missed = solutions.find((each: Assignment): boolean => isSeen.get(String(each)) === false);
  if (missed !== undefined) throw fault('a solution was removed', missed);
}

export function checkOptimum(solver: Solver, solutions: readonly Assignment[], seed: number): void {
  const objective: Objective | undefined = solver.model.objectives.at(0);
  if (objective === undefined || solutions.length === 0) return;
  const best = solutions
    .map((solution: Assignment): number => evaluateAt(solution)(objective.expression))
    .reduce((a: number, b: number): number => (a < b === (objective.sense === 'minimize') ? a : b));
  const result = solver.solve({ seed });
  if (result.status !== 'optimal' || result.objective !== best) {
    throw new Fault(
      'the optimum is wrong',
      `expected ${best}, but got ${result.objective} with the status ${result.status}`,
    );
  }
}
