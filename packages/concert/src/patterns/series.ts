/** Rules along a row of terms, such as the days of a roster. */
import { type Automaton, regular } from '../constraints/regular.js';
import { Domain } from '../domain.js';
import { ModelError } from '../errors.js';
import type { Constraint, IntExpr, Operand } from '../expression.js';
import { groupBy } from '../lists.js';
import { and, asExpression, conditional, max, or, scalarProduct, sum } from '../operators.js';
import { requireOptions } from '../options.js';
import { parameter } from '../parameter.js';
import { checked, requireArray } from './arguments.js';
import { definedness } from './counting.js';

/** A clause for each term and value is granted up to this many. */
const MAX_CLAUSES = 20_000;

/** Either may be left out. */
export interface Limits {
  readonly min?: number;
  readonly max?: number;
}

/** No term is less than the one before; with `strict`, each is greater. */
export function increasing(
  terms: readonly Operand[],
  options: { readonly strict?: boolean } = {},
): Constraint {
  const relation = requireOptions('increasing', options, ['strict']).strict === true ? 'lt' : 'le';
  const all = requireArray('increasing', 'terms', terms).map(asExpression);
  return and(all.slice(1).map((term: IntExpr, i: number): Constraint => all[i][relation](term)));
}

/** Each of the values but the first is taken only after the one before it has been. It breaks the symmetry of values that are alike. */
export function valuePrecedence(values: readonly number[], terms: readonly Operand[]): Constraint {
  const chain = checked('valuePrecedence', 'values', parameter.integers, values);
  const all = checked('valuePrecedence', 'terms', parameter.operands, terms).map(asExpression);
  const parts = definedness(all);
  const isRange = chain.every((value: number, i: number): boolean => value === chain[0] + i);
  if (isRange && all.length * chain.length > MAX_CLAUSES) {
    // No term is more than one above the highest before it.
    const listed = Domain.range(chain[0], chain[chain.length - 1]);
    let highest = asExpression(chain[0] - 1);
    for (const term of all) {
      const own = conditional(term.in(listed), term, chain[0] - 1);
      parts.push(own.le(highest.plus(1)));
      highest = max([highest, own]);
    }
    return and(parts);
  }
  for (const [i, value] of chain.slice(1).entries()) {
    let seen = or([]);
    for (const term of all) {
      parts.push(term.ne(value).or(seen));
      seen = seen.or(term.eq(chain[i]));
    }
  }
  return and(parts);
}

/** Each `length` terms in a row have a sum within the limits. */
export function slidingSum(terms: readonly Operand[], length: number, limits: Limits): Constraint {
  const { min, max } = requireOptions('slidingSum', limits, ['min', 'max']);
  if (!(Number.isInteger(length) && length > 0))
    throw new ModelError(`slidingSum: the length must be 1 or more, but is ${length}`);
  const windows = requireArray('slidingSum', 'terms', terms)
    .slice(length - 1)
    .map((_: Operand, i: number): IntExpr => sum(terms.slice(i, i + length)));
  return and(
    windows.flatMap((total: IntExpr): Constraint[] =>
      [min === undefined ? [] : total.ge(min), max === undefined ? [] : total.le(max)].flat(),
    ),
  );
}

/** Each run of conditions that hold has a length within the limits. With `openEnds`, one that touches an end may be shorter. */
export function runLengths(
  conditions: readonly Constraint[],
  limits: Limits & { readonly openEnds?: boolean },
): Constraint {
  const {
    min = 1,
    max,
    openEnds = false,
  } = requireOptions('runLengths', limits, ['min', 'max', 'openEnds']);
  const all = checked('runLengths', 'conditions', parameter.list(parameter.constraint), conditions);
  for (const [name, limit] of Object.entries({ min, max: max ?? 0 }))
    if (!(Number.isInteger(limit) && limit >= 0))
      throw new ModelError(`runLengths: ${name} must be a whole number, but is ${limit}`);
  const fails = all.map((each: Constraint): Constraint => each.not());
  const clauses: Constraint[] = [];
  for (let i = 0; i < all.length; i++) {
    if (i + (max ?? Infinity) < all.length)
      clauses.push(or(fails.slice(i, i + 1 + (max as number))));
    if (i === 0 && openEnds) continue;
    // A run that begins here goes on.
    const isNoStart = [fails[i], ...all.slice(Math.max(0, i - 1), i)];
    for (const later of all.slice(i + 1, i + min)) clauses.push(or([...isNoStart, later]));
    if (i + min > all.length && !openEnds) clauses.push(or(isNoStart));
  }
  return and(clauses);
}

/** As `regular`, with transitions `[from, symbol, to, cost]`. While the word is accepted, `cost` is the sum of theirs. */
export function costRegular(
  terms: readonly Operand[],
  automaton: Automaton,
): { readonly accepted: Constraint; readonly cost: IntExpr } {
  const transitions = requireArray('costRegular', 'transitions', automaton?.transitions);
  const odd = transitions.findIndex((each: readonly number[]): boolean => each?.length !== 4);
  if (odd >= 0)
    throw new ModelError(`costRegular: transition ${odd} is not [from, symbol, to, cost]`);
  const accepted = regular(terms, {
    ...automaton,
    transitions: transitions.map((each: readonly number[]): number[] => each.slice(0, 3)),
  });
  const [costs, taken]: [number[], Constraint[]] = [[], []];
  let states = new Map([[automaton.start, and([])]]);
  for (const term of terms.map(asExpression)) {
    const arcs = transitions.flatMap(
      ([from, symbol, to, cost]: readonly number[]): [number, Constraint][] => {
        const arc = states.get(from)?.and(term.eq(symbol));
        if (arc !== undefined && cost !== 0) {
          costs.push(cost);
          taken.push(arc);
        }
        return arc ? [[to, arc]] : [];
      },
    );
    const byTarget = [...groupBy(arcs, ([to]: [number, Constraint]): number => to)];
    states = new Map(
      byTarget.map(([to, each]: (typeof byTarget)[0]): [number, Constraint] => [
        to,
        or(each.map(([, arc]: [number, Constraint]): Constraint => arc)),
      ]),
    );
  }
  return { accepted, cost: scalarProduct(costs, taken) };
}
