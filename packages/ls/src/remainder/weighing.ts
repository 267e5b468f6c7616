import { type Objective, isVariable } from '@tutti-cp/concert';
import { LinearForm } from '@tutti-cp/concert/structure';

/** What a term counts as ranging over at most. */
const MAX_SWING = 2 ** 20;

/**
 * The objectives as one form to be made small, in which each outweighs what the later ones are likely to
 * differ by. Those that doubles cannot hold as well are left out.
 */
export function weighed(
  objectives: readonly Objective[],
  swingOf: (form: LinearForm) => number = roughSwingOf,
): LinearForm {
  const total = new LinearForm();
  let weight = 1;
  for (const [i, { sense, expression }] of objectives.toReversed().entries()) {
    const form = new LinearForm().add(sense === 'minimize' ? 1 : -1, expression);
    total.add(weight, form);
    if (i + 1 < objectives.length) weight *= 1 + Math.ceil(swingOf(form));
  }
  return total.isExact || objectives.length === 1
    ? total
    : weighed(objectives.slice(0, -1), swingOf);
}

export function roughSwingOf({ terms }: LinearForm): number {
  let swing = 0;
  for (const [term, factor] of terms)
    swing +=
      Math.abs(factor) *
      Math.min(MAX_SWING, isVariable(term) ? term.domain.max - term.domain.min : Infinity);
  return swing;
}
