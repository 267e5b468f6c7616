/** Expressions and connectives over any number of operands. */
import type { Constraint, IntExpr, Operand } from './expression.js';
import * as arithmetic from './algebra/arithmetic.js';
import * as logic from './algebra/logic.js';

/** A number as an expression, so that its methods can be called. */
export function constant(value: number): IntExpr {
  return arithmetic.linear.create({ coefficients: [1], terms: [value] });
}

/** The operand, with a number as a constant. */
export function asExpression(operand: Operand): IntExpr {
  return typeof operand === 'number' ? constant(operand) : operand;
}

/** The sum of the terms; 0 if there are none. */
export function sum(terms: readonly Operand[]): IntExpr {
  const coefficients = new Array<number>(terms?.length ?? 0).fill(1);
  return arithmetic.linear.create({ coefficients, terms });
}

/** The sum of `coefficients[i] * terms[i]`. */
export function scalarProduct(coefficients: readonly number[], terms: readonly Operand[]): IntExpr {
  return arithmetic.linear.create({ coefficients, terms });
}

/** The least of one or more terms. */
export function min(terms: readonly Operand[]): IntExpr {
  return arithmetic.min.create({ terms });
}

/** The greatest of one or more terms. */
export function max(terms: readonly Operand[]): IntExpr {
  return arithmetic.max.create({ terms });
}

/** `items[index]`, counting from 0. It is undefined for an index outside the array. */
export function element(items: readonly Operand[], index: Operand): IntExpr {
  return arithmetic.element.create({ items, index });
}

/** How many of the terms equal `target`. */
export function count(terms: readonly Operand[], target: Operand): IntExpr {
  return arithmetic.count.create({ terms, target });
}

/** `whenTrue` if the condition holds, else `whenFalse`. */
export function conditional(condition: Constraint, whenTrue: Operand, whenFalse: Operand): IntExpr {
  return arithmetic.conditional.create({ condition, whenTrue, whenFalse });
}

/** All of the constraints hold; true if there are none. */
export function and(operands: readonly Constraint[]): Constraint {
  return logic.and.create({ operands });
}

/** At least one of the constraints holds; false if there are none. */
export function or(operands: readonly Constraint[]): Constraint {
  return logic.or.create({ operands });
}

/** An odd number of the constraints hold. */
export function xor(operands: readonly Constraint[]): Constraint {
  return logic.xor.create({ operands });
}

/** The constraint does not hold. */
export function not(operand: Constraint): Constraint {
  return logic.not.create({ operand });
}
