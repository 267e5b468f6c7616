import { type Constraint, Domain, type Operand, type Range, kinds } from '@tutti-cp/concert';
import type { Linear, Node } from '../network/node.js';
import { restrict } from './narrowing.js';
import { expanded } from './reading.js';
import type { Translator } from './translator.js';

/** The groups of decisions that the constraint wants all different. They lose the values of its constants. */
export function distinctIn(constraint: Constraint, { node }: Translator): Node[][] {
  let sides: (readonly Operand[])[] = [];
  if (kinds.allDifferent.matches(constraint)) sides = [constraint.args.terms];
  if (kinds.inverse.matches(constraint)) sides = [constraint.args.f, constraint.args.invf];
  return sides.flatMap((terms: readonly Operand[]): Node[][] => {
    const all = terms.map(node).map(expanded);
    const forms = all.filter(({ inputs }: Linear): boolean => inputs.length > 0);
    const isLike = ({ inputs, weights, constant }: Linear): boolean =>
      inputs.length === 1 && inputs[0].isFree && weights[0] === 1 && constant === forms[0].constant;
    if (forms.length < 2 || !forms.every(isLike)) return [];
    const group = forms.map(({ inputs }: Linear): Node => inputs[0]);
    const taken = all.flatMap(({ inputs, constant }: Linear): number | [] =>
      inputs.length === 0 ? constant - forms[0].constant : [],
    );
    if (taken.length > 0 && kinds.allDifferent.matches(constraint)) {
      const allowed = gapsIn(Domain.of(taken).ranges);
      for (const each of group) restrict(each, allowed);
    }
    return [group.filter(({ isFree }: Node): boolean => isFree)];
  });
}

function gapsIn(ranges: readonly Range[]): Range[] {
  const starts = [-Infinity, ...ranges.map(([, max]: Range): number => max + 1)];
  return starts.map((start: number, i: number): Range => [
    start,
    (ranges.at(i)?.[0] ?? Infinity) - 1,
  ]);
}
