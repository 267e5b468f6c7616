/** Keeps the encodings that grow faster than their input from filling the memory. */
import type { Extraction } from './extraction.js';

/** Costs are counted in literals, each with its share of clauses: about 250 bytes. */
const MAX_FOR_CONSTRAINT = 2 ** 20;
const MAX_FOR_MODEL = 3 * 2 ** 20;
/** An encoding that costs at most this much for each item of its input is always granted. */
const LINEAR = 16;

function spending(): { total: number } {
  return { total: 0 };
}

/** Whether a constraint on `items` terms or numbers may have an encoding of that cost. */
export function affords(extraction: Extraction, cost: number, items: number): boolean {
  if (cost <= LINEAR * items) return true;
  const spent = extraction.state(spending);
  if (cost > MAX_FOR_CONSTRAINT || spent.total + cost > MAX_FOR_MODEL) return false;
  spent.total += cost;
  extraction.store.onBacktrack((): void => void (spent.total -= cost));
  return true;
}
