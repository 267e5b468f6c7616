import { nextTurn } from './event-loop.js';

/** A computation that yields wherever it may be interrupted. */
export type Steps<Result = void> = Generator<void, Result, void>;

/** How long the asynchronous forms run before the event loop gets a turn. */
export const SLICE_SECONDS: number = 0.02;

/** Runs the steps to their end. */
export function runSteps<Result>(steps: Generator<unknown, Result, void>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** The same in slices of time. After each it calls `onSlice`, and gives the event loop a turn. */
export async function runStepsAsync<Result>(
  steps: Steps<Result>,
  onSlice: () => void,
): Promise<Result> {
  for (let sliceStart = performance.now(); ;) {
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() - sliceStart < 1000 * SLICE_SECONDS) continue;
    onSlice();
    await nextTurn();
    sliceStart = performance.now();
  }
}
