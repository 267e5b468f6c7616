import { type Constraint, type Operand, type Task, cumulative, noOverlap } from '@tutti-cp/concert';
import { FlatZincError } from '../errors.js';
import { type Builtin, type Builtins, builtin, varBools, varInt, varInts } from './builtin.js';

function tasksOf(starts: Operand[], durations: Operand[], presences?: Constraint[]): Task[] {
  if (durations.length !== starts.length || (presences ?? starts).length !== starts.length) {
    throw new FlatZincError('the arrays that describe the tasks differ in length');
  }
  return starts.map((start: Operand, i: number): Task => ({
    start,
    duration: durations[i],
    presence: presences?.[i],
  }));
}

function disjunctive(strict: boolean): Builtin {
  return builtin([varInts, varInts], (starts: Operand[], durations: Operand[]): Constraint =>
    noOverlap(tasksOf(starts, durations), { strict }),
  );
}

function optionalDisjunctive(strict: boolean): Builtin {
  return builtin(
    [varBools, varInts, varInts],
    (presences: Constraint[], starts: Operand[], durations: Operand[]): Constraint =>
      noOverlap(tasksOf(starts, durations, presences), { strict }),
  );
}

export const schedulingBuiltins: Builtins = {
  fzn_disjunctive: disjunctive(false),
  fzn_disjunctive_strict: disjunctive(true),
  tutti_disjunctive_opt: optionalDisjunctive(false),
  tutti_disjunctive_strict_opt: optionalDisjunctive(true),
  fzn_cumulative: builtin(
    [varInts, varInts, varInts, varInt],
    (starts: Operand[], durations: Operand[], demands: Operand[], capacity: Operand): Constraint =>
      cumulative(tasksOf(starts, durations), demands, capacity),
  ),
  tutti_cumulative_opt: builtin(
    [varBools, varInts, varInts, varInts, varInt],
    (
      presences: Constraint[],
      starts: Operand[],
      durations: Operand[],
      demands: Operand[],
      capacity: Operand,
    ): Constraint => cumulative(tasksOf(starts, durations, presences), demands, capacity),
  ),
};
