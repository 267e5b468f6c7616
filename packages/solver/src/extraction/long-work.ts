/** Extraction that is short for most constraints, and must be able to pause for a large one. */
import type { Kind, Operand } from '@tutti-cp/concert';
import type { Work } from '../engine/clock.js';
import { OverflowError } from '../errors.js';
import type { Extension } from '../registry/plugin.js';
import type { Extraction } from './extraction.js';
import { strengtheners } from './extractor.js';
import type { View } from './view.js';

/** About the work of extracting one small constraint. */
export const CONSTRAINT_WORK = 32;
/** Less work than this is not worth a yield. */
export const STEP_WORK = 8 * CONSTRAINT_WORK;
/** The work that calls within each other may do between them before they put off the rest. */
const PROMPT_WORK = 256 * CONSTRAINT_WORK;

interface Job {
  readonly kind: Kind;
  start(): Work;
}

interface Ledger {
  /** The calls of `extractInSteps` that are under way, and their work since the outermost began. */
  depth: number;
  spent: number;
  readonly refused: Job[];
}

function ledger(): Ledger {
  return { depth: 0, spent: 0, refused: [] };
}

/**
 * Begins the work at once, and leaves the rest to `Extraction.inSteps` if it proves long. Unlike
 * there, it may extract operands at any point: after an overflow it is started anew, once the other
 * constraints have narrowed the bounds. So doing a part of it twice must do no harm.
 */
export function extractInSteps(extraction: Extraction, kind: Kind, start: () => Work): void {
  const account = extraction.state(ledger);
  const work = start();
  if (account.depth++ === 0) account.spent = 0;
  try {
    for (let step = work.next(); step.done !== true; step = work.next()) {
      extraction.store.shouldPause(step.value);
      if ((account.spent += step.value) <= PROMPT_WORK) continue;
      return extraction.inSteps(finish(extraction, { kind, start }, work));
    }
  } finally {
    account.depth--;
  }
}

function* finish(extraction: Extraction, job: Job, rest: Work): Work {
  try {
    yield* rest;
  } catch (error) {
    if (!(error instanceof OverflowError)) throw error;
    if (extraction.isBuilding) return void extraction.state(ledger).refused.push(job);
    throw new OverflowError(
      `a constraint with a large "${job.kind.name}" is refused: ${error.message}`,
    );
  }
}

/** Gives the work that overflowed its second try. */
export const secondTries: Extension = strengtheners.of((extraction: Extraction): void => {
  for (const job of extraction.state(ledger).refused.splice(0)) {
    extraction.inSteps(finish(extraction, job, job.start()));
  }
});

/** About the work of extracting the operand for the first time. */
export function workOf(operand: Operand): number {
  return CONSTRAINT_WORK / 8 + (typeof operand === 'number' ? 0 : 2 * operand.weight);
}

/** `items.map(make)`, where each call is about `work`. It yields only if there is much to do. */
export function* mapInSteps<Item, Made>(
  items: readonly Item[],
  work: number | ((item: Item) => number),
  make: (item: Item, position: number) => Made,
): Work<Made[]> {
  const made: Made[] = [];
  let done = 0;
  for (let position = 0; position < items.length; position++) {
    made.push(make(items[position], position));
    done += typeof work === 'number' ? work : work(items[position]);
    if (done < STEP_WORK) continue;
    yield done;
    done = 0;
  }
  return made;
}

export function viewsOf(extraction: Extraction, terms: readonly Operand[]): Work<View[]> {
  return mapInSteps(terms, workOf, (term: Operand): View => extraction.view(term));
}

/** Runs of this length are sorted in one step. */
const RUN = 2048;

/** The items by ascending key. Equal ones keep their order. */
export function* sortInSteps<Item>(
  items: readonly Item[],
  keyOf: (item: Item) => number,
): Work<Item[]> {
  if (items.length <= RUN) return items.toSorted((a: Item, b: Item): number => keyOf(a) - keyOf(b));
  const left = yield* sortInSteps(items.slice(0, items.length >> 1), keyOf);
  const right = yield* sortInSteps(items.slice(items.length >> 1), keyOf);
  const merged: Item[] = [];
  for (let i = 0, j = 0; merged.length < items.length;) {
    const isLeft = j === right.length || (i < left.length && keyOf(left[i]) <= keyOf(right[j]));
    if (merged.push(isLeft ? left[i++] : right[j++]) % RUN === 0) yield RUN;
  }
  return merged;
}
