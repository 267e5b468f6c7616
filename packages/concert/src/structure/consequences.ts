import { MAX_VALUE, type Range } from '../domain.js';
import type { Constraint, IntExpr, Operand } from '../expression.js';
import * as kinds from '../kinds/index.js';
import { scalarProduct } from '../operators.js';
import { type Inequality, eliminate } from './elimination.js';

/** The terms that may be read and resolved, beyond a few for each constraint. */
const MAX_TERMS = 20_000;
const TERMS_PER_CONSTRAINT = 8;

/** For each relation, the ways in which it says `sign * (left - right) <= bound`. */
const HALVES = {
  eq: [
    [1n, 0n],
    [-1n, 0n],
  ],
  ne: [],
  lt: [[1n, -1n]],
  le: [[1n, 0n]],
  gt: [[-1n, -1n]],
  ge: [[-1n, 0n]],
} as const;

/** Linear constraints that follow from the comparisons among the given ones, by eliminating open terms. */
export function consequencesOf(
  constraints: readonly Constraint[],
  rangeOf: (leaf: IntExpr) => Range,
): Constraint[] {
  const numbers = new Map<IntExpr, number>();
  let budget = MAX_TERMS + TERMS_PER_CONSTRAINT * constraints.length;

  function inequalityOf(left: Operand, right: Operand, sign: bigint, limit: bigint): Inequality[] {
    const terms = new Map<number, bigint>();
    let bound = limit;
    const stack: [Operand, bigint][] = [
      [left, sign],
      [right, -sign],
    ];
    for (let next = stack.pop(); next !== undefined; next = stack.pop()) {
      const [term, factor] = next;
      if (--budget < 0) return [];
      if (typeof term === 'number') {
        bound -= factor * BigInt(term);
      } else if (kinds.linear.matches(term)) {
        for (const [i, part] of term.args.terms.entries())
          stack.push([part, factor * BigInt(term.args.coefficients[i])]);
      } else if (rangeOf(term)[0] === rangeOf(term)[1]) {
        bound -= factor * BigInt(rangeOf(term)[0]);
      } else {
        const number = numbers.get(term) ?? numbers.size;
        numbers.set(term, number);
        terms.set(number, (terms.get(number) ?? 0n) + factor);
        if (terms.get(number) === 0n) terms.delete(number);
      }
    }
    return [{ terms, bound }];
  }

  const given = constraints
    .flatMap(withQuotient)
    .flatMap((constraint: Constraint): Inequality[] => {
      if (!kinds.compare.matches(constraint)) return [];
      const { left, relation, right } = constraint.args;
      return HALVES[relation].flatMap(([sign, limit]: readonly bigint[]): Inequality[] =>
        inequalityOf(left, right, sign, limit),
      );
    });
  const leaves = [...numbers.keys()];
  const open = [...leaves.keys()].filter((number: number): boolean =>
    isOpen(rangeOf(leaves[number])),
  );

  const consequences: Constraint[] = [];
  budget = MAX_TERMS + TERMS_PER_CONSTRAINT * constraints.length;
  for (const { terms, bound } of eliminate(given, open)) {
    if ((budget -= terms.size) < 0) break;
    const [limit, ...coefficients] = [bound, ...terms.values()].map(Number);
    if (![limit, ...coefficients].every(Number.isSafeInteger)) continue;
    const operands = Array.from(terms.keys(), (number: number): IntExpr => leaves[number]);
    consequences.push(scalarProduct(coefficients, operands).le(limit));
  }
  return consequences;
}

/** Whether the range reaches beyond that of variables. */
export function isOpen([min, max]: Range): boolean {
  return min < -MAX_VALUE || max > MAX_VALUE;
}

/** The constraint, and for one on the remainder by a number, the equation behind that remainder. */
function withQuotient(constraint: Constraint): Constraint[] {
  const remainder = kinds.compare.matches(constraint) ? constraint.args.left : 0;
  if (!kinds.mod.matches(remainder)) return [constraint];
  const { left, right } = remainder.args;
  if (typeof right !== 'number' || right === 0) return [constraint];
  const quotient = kinds.div.create({ left, right });
  return [constraint, scalarProduct([right, 1], [quotient, remainder]).eq(left)];
}
