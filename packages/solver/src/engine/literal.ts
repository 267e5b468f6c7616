/**
 * Handles for variables and literals.
 *
 * Variables come in pairs: `2k` is a variable and `2k + 1` its negation, so an upper bound is the
 * lower bound of the partner. Inside the engine every condition is a pair (variable, bound) that
 * means `variable >= bound`, and its opposite is `(variable ^ 1, 1 - bound)`.
 *
 * A `Literal` names such a pair in one small integer. If it is not negative it is itself a variable
 * of a 0/1 pair, and means that this variable is at its maximum. A negative one indexes the table in
 * `BoundLiterals`. Either way, flipping the last bit gives the opposite.
 */

/** An integer variable of the engine. The number is opaque, but may be kept in an `Int32Array`. */
export type Variable = number & { readonly handle?: 'variable' };

/** A condition that is true, false or open. The number is opaque, but fits an `Int32Array`. */
export type Literal = number & { readonly handle?: 'literal' };

export const enum Constant {
  /** The variable fixed at 0. A failure is an attempt to raise it to 1. */
  Zero = 0,
  False = 0,
  True = 1,
}

/** The literal that never holds. */
export const FALSE: Literal = Constant.False;
/** The literal that always holds. */
export const TRUE: Literal = Constant.True;

/** The literal that is true exactly when `literal` is false. */
export function opposite(literal: Literal): Literal {
  return literal ^ 1;
}

/** The variable whose value is minus that of `variable`. It costs nothing. */
export function negated(variable: Variable): Variable {
  return variable ^ 1;
}
