import { type IntVar, Solution } from '@tutti-cp/concert';
import type { Clock } from '../engine/clock.js';
import type { OpeningContext, SearchMethod } from './method.js';
import type { MethodStatistics } from './result.js';
import type { Steps } from './steps.js';

/** The work of extraction after which methods get their first turn. Each later one comes after twice as much. */
const FIRST_TURN = 5_000_000;

/**
 * Runs the extraction, and gives an answer that does not wait for it: a hint that is a solution, or
 * what methods find in turns that match the work of the extraction so far.
 */
export function* withOpening<Result>(
  extraction: Steps<Result>,
  context: OpeningContext,
  methods: readonly SearchMethod[],
  clock: Clock,
  tallies: MethodStatistics[],
): Steps<Result> {
  const hinted = completed(context);
  if (hinted !== undefined && context.offer(hinted)) yield;
  let step: IteratorResult<void, Result> | undefined;
  for (let done = 0, due = 0; ;) {
    for (; done >= due; due = Math.max(FIRST_TURN, 2 * due)) {
      for (const method of methods) yield* turnOf(method, due, context, clock, tallies);
    }
    if (step?.done === true) return step.value;
    const before = clock.work;
    // When the alarm is noticed depends on the time, but what the methods find does not depend on that.
    clock.alarm = before + due - done;
    try {
      step = extraction.next();
    } finally {
      clock.alarm = Infinity;
    }
    done += clock.work - before;
    if (step.done !== true && done < due) yield;
  }
}

function* turnOf(
  method: SearchMethod,
  due: number,
  context: OpeningContext,
  clock: Clock,
  tallies: MethodStatistics[],
): Steps {
  const tally = { name: method.name, seconds: 0, work: 0, solutions: 0, bounds: 0 };
  const work = method.open?.(context, due);
  for (let isDone = false; work !== undefined && !isDone;) {
    const [startedAt, before, best] = [performance.now(), clock.work, context.best()];
    isDone = clock.advance(work).done === true;
    if (tally.work === 0 && clock.work > before) tallies.push(tally);
    tally.seconds += (performance.now() - startedAt) / 1000;
    tally.work += clock.work - before;
    if (context.best() !== best) tally.solutions++;
    if (!isDone || context.best() !== best) yield;
  }
}

function completed({ model, hint }: OpeningContext): Solution | undefined {
  if (hint.length === 0) return undefined;
  const values = model.variables.map(({ domain }: IntVar): number =>
    domain.size === 1 ? domain.min : NaN,
  );
  for (const [variable, value] of hint)
    if (variable.model === model && variable.domain.has(value)) values[variable.index] = value;
  return values.includes(NaN) ? undefined : new Solution(model, values);
}
