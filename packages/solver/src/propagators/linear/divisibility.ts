import { type Inequality, eliminate } from '@tutti-cp/concert/structure';
import type { Work } from '../../engine/clock.js';
import { type Variable, negated } from '../../engine/literal.js';
import type { Extraction } from '../../extraction/extraction.js';
import { strengtheners } from '../../extraction/extractor.js';
import type { Sum } from '../../primitives/sum.js';
import type { Extension } from '../../registry/plugin.js';

/** A search can try each value of a narrower variable. */
const WIDE = 2 ** 14;
const MAX_ROWS = 256;
const MAX_LENGTH = 8;
const MAX_TERMS = 5000;

/**
 * Equations such as `a + b = 2c` and `a - b = 2d + 1` contradict each other only by what divides what.
 * Bounds cannot see that, and a search would fail once for each value of `a`. So the short sums with a
 * scaled wide variable are resolved against each other before the search.
 */
export const divisibilityStrengthener: Extension = strengtheners.of(
  (extraction: Extraction): void => extraction.inSteps(refute(extraction)),
);

function* refute(extraction: Extraction): Work {
  const { store } = extraction;
  const isWide = (variable: Variable): boolean => store.max(variable) - store.min(variable) > WIDE;
  const sums = extraction.linearBounds(
    MAX_ROWS,
    (variables: readonly Variable[]): boolean =>
      variables.length <= MAX_LENGTH && variables.some(isWide),
  );
  const rows = sums.map((sum: Sum): Inequality => inequalityOf(sum.normalize(store)));
  const isScaled = ({ variables, coefficients }: Sum): boolean =>
    variables.some(
      (variable: Variable, i: number): boolean => isWide(variable) && coefficients[i] > 1,
    );
  if (!sums.some(isScaled)) return;

  let left = MAX_TERMS;
  const unknowns = rows.flatMap(({ terms }: Inequality): Variable[] => [...terms.keys()]);
  for (const { terms } of eliminate(rows, unknowns.filter(isWide))) {
    if (terms.size === 0) return store.addClause([]);
    if ((left -= terms.size) < 0) return;
    yield 8 * terms.size;
  }
}

function inequalityOf({ variables, coefficients, constant }: Sum): Inequality {
  const terms = new Map<Variable, bigint>();
  for (const [i, term] of variables.entries()) {
    const variable = Math.min(term, negated(term));
    terms.set(variable, BigInt(variable === term ? coefficients[i] : -coefficients[i]));
  }
  return { terms, bound: BigInt(-constant) };
}
