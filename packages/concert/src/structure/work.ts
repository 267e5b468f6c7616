/** A long computation. It yields the work done since its last yield, and may be paused there. */
export type Work<Result = void> = Generator<number, Result, void>;

/** The work between two yields of a shared computation. */
const STRETCH = 500;

/**
 * A computation that is done once, by whoever asks first or goes on with it. Every caller is told of
 * the same work, so that the course of a search does not depend on what others have asked for.
 */
export function once<Result>(begin: () => Work<Result>): () => Work<Result> {
  const stretches: number[] = [];
  let underWay: Work<Result> | undefined;
  let end: IteratorReturnResult<Result> | undefined;

  function advance(): void {
    const work = underWay ?? begin();
    let done = 0;
    // After an error, the next caller starts afresh and meets it too.
    underWay = undefined;
    while (done < STRETCH && end === undefined) {
      const step = work.next();
      if (step.done === true) end = step;
      else done += step.value;
    }
    underWay = work;
    stretches.push(done);
  }

  return function* (): Work<Result> {
    for (let at = 0; at < stretches.length || end === undefined; at++) {
      if (at === stretches.length) advance();
      yield stretches[at];
    }
    return end.value;
  };
}
