import type { IntExpr } from '../expression.js';
import * as kinds from '../kinds/index.js';
import { LinearForm } from '../structure/linear-form.js';
import type { Moment, Operation, Plant } from './plant.js';

/** A time that counts only while the guards hold. */
export interface Part {
  readonly form: LinearForm;
  readonly guards: readonly IntExpr[];
}

/** Maxima that are shared would be opened again and again. */
const MAX_DEPTH = 4;

/** The form as a time of one operation: its start, or that plus its duration. */
export function momentOf(
  { byStart, byDuration }: Plant,
  { terms, constant }: LinearForm,
): Moment | undefined {
  let operation: Operation | undefined;
  let [starts, durations] = [0, 0];
  for (const [term, factor] of terms) {
    const owner = byStart.get(term) ?? byDuration.get(term);
    if (factor !== 1 || owner === undefined || owner !== (operation ??= owner)) return undefined;
    if (owner.start === term) starts++;
    else durations++;
  }
  return operation && starts === 1
    ? { operation, isEnd: durations === 1, offset: constant }
    : undefined;
}

/**
 * Forms whose greatest is the given one, or is above it only by the constants that stand in for absent tasks.
 * It opens maxima, negated minima, and conditionals between a form and a constant.
 */
export function partsOf(
  form: LinearForm,
  guards: readonly IntExpr[] = [],
  depth: number = 0,
): Part[] {
  for (const [term, factor] of depth < MAX_DEPTH ? form.terms : []) {
    if (term.depth === 0 || Math.abs(factor) !== 1) continue;
    const instead = (operand: Parameters<typeof LinearForm.of>[0]): LinearForm =>
      LinearForm.of(form).add(-factor, term).add(factor, operand);
    const extreme = factor > 0 ? kinds.max : kinds.min;
    if (extreme.matches(term))
      return term.args.terms.flatMap((each: IntExpr | number): Part[] =>
        partsOf(instead(each), guards, depth + 1),
      );
    if (!kinds.conditional.matches(term) || typeof term.args.whenFalse !== 'number') continue;
    const { condition, whenTrue, whenFalse } = term.args;
    return [
      ...partsOf(instead(whenTrue), [...guards, condition], depth + 1),
      ...partsOf(instead(whenFalse), [...guards, condition.not()], depth + 1),
    ];
  }
  return [{ form, guards }];
}
