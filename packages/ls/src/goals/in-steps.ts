import type { Goal, GoalFunction, SolverContext, Work } from '@tutti-cp/solver';

const SLICE = 2000;

/** The goal that does the work, and then the goal that this returns. The search can pause meanwhile. */
export function inSteps(begin: (solver: SolverContext) => Work<Goal | false>): GoalFunction {
  return (solver: SolverContext): Goal | GoalFunction | false => {
    const work = begin(solver);
    const goOn = (): Goal | GoalFunction | false => {
      for (let done = 0; done < SLICE;) {
        const step = work.next();
        if (step.done === true) return step.value;
        solver.store.shouldPause(step.value);
        done += step.value;
      }
      return goOn;
    };
    return goOn();
  };
}
