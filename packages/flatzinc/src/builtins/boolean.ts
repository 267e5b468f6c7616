import { type Constraint, and, not, or, xor } from '@tutti-cp/concert';
import { type Builtin, type Builtins, builtin, varBool, varBools } from './builtin.js';
import { arrayElement, comparison, linear } from './integer.js';
import { equivalence, reified } from './reification.js';

function connective(apply: (left: Constraint, right: Constraint) => Constraint): Builtin {
  return builtin([varBool, varBool], apply);
}

/** These take their result as a last argument, which `_imp` then makes one-directional. */
function withResult(base: Builtin): Builtin[] {
  return [base, reified(base)];
}

const differ = connective((left: Constraint, right: Constraint): Constraint =>
  equivalence(left, not(right)),
);

export const booleanBuiltins: Builtins = {
  bool2int: comparison('eq'),
  bool_eq: connective(equivalence),
  bool_ne: differ,
  bool_not: differ,
  bool_xor: withResult(differ),
  bool_le: connective((a: Constraint, b: Constraint): Constraint => or([not(a), b])),
  bool_lt: connective((a: Constraint, b: Constraint): Constraint => and([not(a), b])),
  bool_and: withResult(connective((a: Constraint, b: Constraint): Constraint => and([a, b]))),
  bool_or: withResult(connective((a: Constraint, b: Constraint): Constraint => or([a, b]))),
  array_bool_and: withResult(builtin([varBools], and)),
  array_bool_or: withResult(builtin([varBools], or)),
  array_bool_xor: builtin([varBools], xor),
  bool_clause: builtin(
    [varBools, varBools],
    (literals: Constraint[], negative: Constraint[]): Constraint => {
      for (const operand of negative) literals.push(not(operand));
      return or(literals);
    },
  ),
  bool_lin_eq: linear('eq'),
  bool_lin_ne: linear('ne'),
  bool_lin_le: linear('le'),
  array_bool_element: arrayElement,
  array_var_bool_element: arrayElement,
  array_var_bool_element_nonshifted: arrayElement,
};
