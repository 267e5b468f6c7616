import type { Goal, GoalFunction, SolverContext, Store, Work } from '@tutti-cp/solver';

const SLICE = 2000;

/** Does the work, charges it to the search, and yields after each `slice` of it. */
export function* inSlices<Result>(
  store: Store,
  work: Work<Result>,
  slice: number,
): Generator<undefined, Result> {
  for (let done = 0; ;) {
    const step = work.next();
    if (step.done === true) return step.value;
    store.shouldPause(step.value);
    if ((done += step.value) < slice) continue;
    done = 0;
    yield undefined;
  }
}

/** The goal that does the work, and then the goal that this returns. The search can pause meanwhile. */
export function inSteps(begin: (solver: SolverContext) => Work<Goal | false>): GoalFunction {
  return (solver: SolverContext): Goal | GoalFunction | false => {
    const slices = inSlices(solver.store, begin(solver), SLICE);
    const goOn = (): Goal | GoalFunction | false => {
      const step = slices.next();
      return step.done === true ? step.value : goOn;
    };
    return goOn();
  };
}
