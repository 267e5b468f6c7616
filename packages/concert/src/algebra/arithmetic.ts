/** The kinds of integer expression. */
import type { Constraint, Operand } from '../expression.js';
import { type ValueOf, defineExpression } from '../kind.js';
import { parameter } from '../parameter.js';
import { and, compare, or } from './logic.js';

const { operand, operands, integers, constraint } = parameter;
const binary = { left: operand, right: operand } as const;

function nonZero(term: Operand): Constraint {
  return compare.create({ left: term, relation: 'ne', right: 0 });
}

function nonNegative(term: Operand): Constraint {
  return compare.create({ left: term, relation: 'ge', right: 0 });
}

function needsTerms({ terms }: { readonly terms: readonly Operand[] }): string | undefined {
  return terms.length === 0 ? 'needs at least one term' : undefined;
}

export const linear = defineExpression({
  name: 'linear',
  parameters: { coefficients: integers, terms: operands },
  validate: ({ coefficients, terms }): string | undefined =>
    coefficients.length === terms.length
      ? undefined
      : `got ${coefficients.length} coefficients for ${terms.length} terms`,
  evaluate({ coefficients, terms }, value: ValueOf): number {
    let total = 0;
    let magnitude = 0;
    for (let i = 0; i < terms.length; i++) {
      const product = coefficients[i] * value(terms[i]);
      total += product;
      magnitude += Math.abs(product);
    }
    const mayBeRounded = magnitude > Number.MAX_SAFE_INTEGER && magnitude < Infinity;
    return mayBeRounded ? exactSum(coefficients, terms, value) : total;
  },
});

/** Huge products may cancel, and leave a small sum that doubles would get wrong. */
function exactSum(
  coefficients: readonly number[],
  terms: readonly Operand[],
  value: ValueOf,
): number {
  let total = 0n;
  for (const [i, term] of terms.entries()) total += BigInt(coefficients[i]) * BigInt(value(term));
  return Number(total);
}

export const times = defineExpression({
  name: 'times',
  parameters: binary,
  evaluate: ({ left, right }, value: ValueOf): number => value(left) * value(right),
});

export const div = defineExpression({
  name: 'div',
  parameters: binary,
  definedWhen: ({ right }): Constraint => nonZero(right),
  evaluate({ left, right }, value: ValueOf): number {
    const dividend = value(left);
    const divisor = value(right);
    return (dividend - (dividend % divisor)) / divisor;
  },
});

export const mod = defineExpression({
  name: 'mod',
  parameters: binary,
  definedWhen: ({ right }): Constraint => nonZero(right),
  evaluate: ({ left, right }, value: ValueOf): number => value(left) % value(right),
});

export const pow = defineExpression({
  name: 'pow',
  parameters: binary,
  definedWhen: ({ left, right }): Constraint =>
    or.create({ operands: [nonNegative(right), nonZero(left)] }),
  evaluate: ({ left, right }, value: ValueOf): number => power(value(left), value(right)),
});

/** By multiplication, since `Math.pow` need not be exact even where the result is an integer. */
function power(base: number, exponent: number): number {
  if (Math.abs(base) === 1) return exponent % 2 === 0 ? 1 : base;
  if (exponent < 0) return base === 0 ? NaN : 0;
  let result = 1;
  for (let rest = exponent, square = base; rest > 0; rest = Math.floor(rest / 2)) {
    if (rest % 2 === 1) result *= square;
    square *= square;
  }
  return result;
}

export const abs = defineExpression({
  name: 'abs',
  parameters: { term: operand },
  evaluate: ({ term }, value: ValueOf): number => Math.abs(value(term)),
});

export const min = defineExpression({
  name: 'min',
  parameters: { terms: operands },
  validate: needsTerms,
  evaluate({ terms }, value: ValueOf): number {
    let least = Infinity;
    for (const term of terms) least = Math.min(least, value(term));
    return least;
  },
});

export const max = defineExpression({
  name: 'max',
  parameters: { terms: operands },
  validate: needsTerms,
  evaluate({ terms }, value: ValueOf): number {
    let greatest = -Infinity;
    for (const term of terms) greatest = Math.max(greatest, value(term));
    return greatest;
  },
});

export const element = defineExpression({
  name: 'element',
  parameters: { items: operands, index: operand },
  definedWhen: ({ items, index }): Constraint =>
    and.create({
      operands: [
        nonNegative(index),
        compare.create({ left: index, relation: 'lt', right: items.length }),
      ],
    }),
  evaluate: ({ items, index }, value: ValueOf): number => value(items[value(index)] ?? NaN),
});

export const count = defineExpression({
  name: 'count',
  parameters: { terms: operands, target: operand },
  evaluate({ terms, target }, value: ValueOf): number {
    const wanted = value(target);
    let total = 0;
    for (const term of terms) if (value(term) === wanted) total++;
    return total;
  },
});

/** The one kind that is not strict: only the chosen branch needs a value. */
export const conditional = defineExpression({
  name: 'conditional',
  parameters: { condition: constraint, whenTrue: operand, whenFalse: operand },
  evaluate: ({ condition, whenTrue, whenFalse }, value: ValueOf): number =>
    value(value(condition) === 1 ? whenTrue : whenFalse),
});
