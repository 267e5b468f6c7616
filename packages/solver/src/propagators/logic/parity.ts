import type { Work } from '../../engine/clock.js';
import { type Literal, TRUE } from '../../engine/literal.js';
import type { Store } from '../../engine/store.js';
import type { Extraction } from '../../extraction/extraction.js';
import { strengtheners } from '../../extraction/extractor.js';
import type { Extension } from '../../registry/plugin.js';
import { postOdd } from './odd.js';
import { ParitySystem } from './parity-system.js';

/** Shorter equations are a few clauses. */
const MIN_LENGTH = 4;
/** Elimination visits the whole matrix at each run, so it may have at most this many bits. */
const MAX_BITS = 2 ** 18;

function waitingEquations(): (readonly Literal[])[] {
  return [];
}

/** Enforces that an odd number of the literals are true. Long equations of the model are solved together. */
export function* postParity(extraction: Extraction, literals: readonly Literal[]): Work {
  if (literals.length >= MIN_LENGTH && extraction.isBuilding && extraction.store.presolves)
    extraction.state(waitingEquations).push(literals);
  else yield* postOdd(extraction.store, literals, TRUE);
}

function fitsMatrix(equations: readonly (readonly Literal[])[]): boolean {
  const columns = new Set<number>();
  for (const literals of equations) {
    for (const literal of literals)
      if (columns.add(literal >> 1).size * equations.length > MAX_BITS) return false;
  }
  return true;
}

function* postEquations(store: Store, equations: readonly (readonly Literal[])[]): Work {
  if (equations.length > 1 && fitsMatrix(equations)) return store.post(new ParitySystem(equations));
  for (const literals of equations) yield* postOdd(store, literals, TRUE);
}

export const parityStrengthener: Extension = strengtheners.of((extraction: Extraction): void =>
  extraction.inSteps(postEquations(extraction.store, extraction.state(waitingEquations).splice(0))),
);
