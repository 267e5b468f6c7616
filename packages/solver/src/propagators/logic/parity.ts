import { type Literal, TRUE } from '../../engine/literal.js';
import type { Extraction } from '../../extraction/extraction.js';
import { strengtheners } from '../../extraction/extractor.js';
import type { Extension } from '../../registry/plugin.js';
import { postOdd } from './connectives.js';
import { ParitySystem } from './parity-system.js';

/** Shorter equations are a few clauses. */
const MIN_LENGTH = 4;
/** Elimination visits the whole matrix at each run, so it may have at most this many bits. */
const MAX_BITS = 2 ** 18;

function waitingEquations(): (readonly Literal[])[] {
  return [];
}

/** Enforces that an odd number of the literals are true. Long equations of the model are solved together. */
export function postParity(extraction: Extraction, literals: readonly Literal[]): void {
  if (literals.length >= MIN_LENGTH && extraction.isBuilding && extraction.store.presolves)
    extraction.state(waitingEquations).push(literals);
  else postOdd(extraction.store, literals, TRUE);
}

export const parityStrengthener: Extension = strengtheners.of((extraction: Extraction): void => {
  const equations = extraction.state(waitingEquations).splice(0);
  const columns = new Set(equations.flat().map((literal: Literal): number => literal >> 1)).size;
  if (equations.length > 1 && equations.length * columns <= MAX_BITS) {
    extraction.store.post(new ParitySystem(equations));
  } else {
    for (const literals of equations) postOdd(extraction.store, literals, TRUE);
  }
});
