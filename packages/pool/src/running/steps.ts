/** A computation that yields wherever it may be interrupted. */
export type Steps<Result> = Generator<void, Result, void>;

/** How long steps run before the event loop gets a turn, in seconds. */
export const SLICE = 0.02;

export function runSteps<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export async function runStepsAsync<Result>(steps: Steps<Result>): Promise<Result> {
  for (let sliceEnd = 0; ;) {
    if (performance.now() >= sliceEnd) {
      await new Promise((resolve: (value: unknown) => void): unknown => setTimeout(resolve));
      sliceEnd = performance.now() + 1000 * SLICE;
    }
    const step = steps.next();
    if (step.done) return step.value;
  }
}
