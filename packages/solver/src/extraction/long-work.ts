/** Loops for extractors that work in steps. */
import type { Operand } from '@tutti-cp/concert';
import type { Work } from '../engine/clock.js';
import type { Extraction } from './extraction.js';
import type { View } from '../primitives/view.js';

/** About the work of extracting one small constraint. */
export const CONSTRAINT_WORK = 32;
/** Less work than this is not worth a yield. */
export const STEP_WORK = 8 * CONSTRAINT_WORK;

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
