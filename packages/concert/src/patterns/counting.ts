/** How often values are taken. */
import { allDifferent } from '../constraints/all-different.js';
import { Domain, type Range } from '../domain.js';
import type { Constraint, IntExpr, Operand } from '../expression.js';
import { and, asExpression, conditional, or, sum } from '../operators.js';
import { parameter } from '../parameter.js';
import { isVariable } from '../variable.js';
import { checked, mayBeUndefined, rangesOf } from './arguments.js';

const conditions = parameter.list(parameter.constraint);
/** A comparison for each term and value is granted up to this many, or as many as there are pairs of terms. */
const MAX_EQUALITIES = 20_000;

export function exactlyOne(options: readonly Constraint[]): Constraint {
  return sum(checked('exactlyOne', 'options', conditions, options)).eq(1);
}

export function atMostOne(options: readonly Constraint[]): Constraint {
  return sum(checked('atMostOne', 'options', conditions, options)).le(1);
}

/** No two of the terms are equal, unless their value is one of the exceptions. */
export function allDifferentExcept(
  terms: readonly Operand[],
  exceptions: readonly number[],
): Constraint {
  const all = checked('allDifferentExcept', 'terms', parameter.operands, terms).map(asExpression);
  const free = Domain.of(
    checked('allDifferentExcept', 'exceptions', parameter.integers, exceptions),
  );
  const takers = takersOf(all, MAX_EQUALITIES);
  if (takers !== undefined) {
    const counts = [...takers].flatMap(([value, each]: [number, Constraint[]]): Constraint | [] =>
      free.has(value) ? [] : atMostOne(each),
    );
    return and([...counts, ...definedness(all)]);
  }
  // Each term has a value of its own, below all others, that stands for an exception.
  const least = rangesOf(all).reduce(
    (lowest: number, [min]: Range): number => Math.min(lowest, min),
    0,
  );
  return allDifferent(
    all.map((term: IntExpr, i: number): IntExpr => conditional(term.in(free), least - 1 - i, term)),
  );
}

/** How many different values the terms have. */
export function nValue(terms: readonly Operand[]): IntExpr {
  const all = checked('nValue', 'terms', parameter.operands, terms).map(asExpression);
  const takers = takersOf(all, Math.max(MAX_EQUALITIES, all.length ** 2 / 2));
  const isFirst = (term: IntExpr, i: number): Constraint =>
    and(all.slice(0, i).map((other: IntExpr): Constraint => other.ne(term)));
  const parts = takers ? Array.from(takers.values(), or) : all.map(isFirst);
  // The count is undefined with any of its terms.
  return sum([
    ...parts,
    ...all.filter(mayBeUndefined).map((term: IntExpr): IntExpr => term.times(0)),
  ]);
}

/** A comparison is false where a term is undefined, which would let a count pass. */
export function definedness(terms: readonly IntExpr[]): Constraint[] {
  return terms.flatMap((term: IntExpr): Constraint | [] =>
    mayBeUndefined(term) ? term.eq(term) : [],
  );
}

/** For each value, that a term has it; nothing if those comparisons would be more than `most`. */
function takersOf(terms: readonly IntExpr[], most: number): Map<number, Constraint[]> | undefined {
  const domains = terms.map((term: IntExpr): readonly Range[] =>
    isVariable(term) ? term.domain.ranges : rangesOf([term]),
  );
  if (
    !(
      domains
        .flat()
        .reduce((total: number, [min, max]: Range): number => total + max - min + 1, 0) <= most
    )
  )
    return undefined;
  const takers = new Map<number, Constraint[]>();
  for (const [i, ranges] of domains.entries()) {
    for (const [min, max] of ranges) {
      for (let value = min; value <= max; value++)
        (takers.get(value) ?? (takers.set(value, []).get(value) as Constraint[])).push(
          terms[i].eq(value),
        );
    }
  }
  return takers;
}
