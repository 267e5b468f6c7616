import {
  type ArgsOf,
  type Constraint,
  type Domain,
  type IntExpr,
  type Operand,
  element,
  kinds,
  max,
  min,
  scalarProduct,
  sum,
} from '@tutti-cp/concert';
import {
  type Builtin,
  type Builtins,
  builtin,
  fromZero,
  intSet,
  ints,
  varInt,
  varInts,
} from './builtin.js';

export type Relation = ArgsOf<typeof kinds.compare>['relation'];

/** Unlike the methods of an expression, this takes a number on either side. */
export function compare(left: Operand, relation: Relation, right: Operand): Constraint {
  return kinds.compare.create({ left, relation, right });
}

export function comparison(relation: Relation): Builtin {
  return builtin([varInt, varInt], (left: Operand, right: Operand): Constraint =>
    compare(left, relation, right),
  );
}

export function linear(relation: Relation): Builtin {
  return builtin(
    [ints, varInts, varInt],
    (coefficients: number[], terms: Operand[], total: Operand): Constraint =>
      compare(scalarProduct(coefficients, terms), relation, total),
  );
}

function binary(apply: (left: Operand, right: Operand) => IntExpr): Builtin {
  return builtin(
    [varInt, varInt, varInt],
    (left: Operand, right: Operand, result: Operand): Constraint => apply(left, right).eq(result),
  );
}

function operator(kind: typeof kinds.times): Builtin {
  return binary((left: Operand, right: Operand): IntExpr => kind.create({ left, right }));
}

function extremum(apply: (terms: Operand[]) => IntExpr): Builtin {
  return builtin([varInt, varInts], (result: Operand, terms: Operand[]): Constraint =>
    apply(terms).eq(result),
  );
}

/** A constant factor makes the product linear. */
function product(left: Operand, right: Operand): IntExpr {
  if (typeof left === 'number') return scalarProduct([left], [right]);
  return left.times(right);
}

export const arrayElement: Builtin = builtin(
  [varInt, varInts, varInt],
  (index: Operand, items: Operand[], result: Operand): Constraint =>
    element(items, fromZero(index, 1)).eq(result),
);

export const integerBuiltins: Builtins = {
  int_eq: comparison('eq'),
  int_ne: comparison('ne'),
  int_le: comparison('le'),
  int_lt: comparison('lt'),
  int_ge: comparison('ge'),
  int_gt: comparison('gt'),
  int_lin_eq: linear('eq'),
  // The library's name for it under half reification.
  tutti_lin_eq: linear('eq'),
  int_lin_ne: linear('ne'),
  int_lin_le: linear('le'),
  int_plus: binary((left: Operand, right: Operand): IntExpr => sum([left, right])),
  int_times: binary(product),
  int_div: operator(kinds.div),
  int_mod: operator(kinds.mod),
  int_pow: operator(kinds.pow),
  int_pow_fixed: operator(kinds.pow),
  int_min: binary((left: Operand, right: Operand): IntExpr => min([left, right])),
  int_max: binary((left: Operand, right: Operand): IntExpr => max([left, right])),
  int_abs: builtin([varInt, varInt], (term: Operand, result: Operand): Constraint =>
    kinds.abs.create({ term }).eq(result),
  ),
  array_int_minimum: extremum(min),
  array_int_maximum: extremum(max),
  array_int_element: arrayElement,
  array_var_int_element: arrayElement,
  // FlatZinc's arrays all start at 1, so there is no shift to leave out.
  array_var_int_element_nonshifted: arrayElement,
  set_in: builtin([varInt, intSet], (term: Operand, { ranges }: Domain): Constraint =>
    kinds.member.create({ term, ranges }),
  ),
};
