import type { Operand } from '@tutti-cp/concert';
import { type Relaxer, Sum, type Work } from '@tutti-cp/solver';

/** Sums by a whole number, each empty until it is first asked for. */
export class Tally extends Map<number, Sum> {
  at(key: number): Sum {
    if (!this.has(key)) this.set(key, new Sum());
    return this.get(key) as Sum;
  }
}

/** The choices of every term, or nothing if some term has too many. */
export function* choicesOfAll(
  relaxer: Relaxer,
  terms: readonly Operand[],
): Work<Map<number, Sum>[] | undefined> {
  const all: Map<number, Sum>[] = [];
  for (const term of terms) {
    const choices = relaxer.choices(term);
    if (choices === undefined) return undefined;
    all.push(choices);
    yield choices.size;
  }
  return all;
}
