import { type Constraint, not, or } from '@tutti-cp/concert';
import type { Value } from '../value.js';
import { type Builtin, FALSE, TRUE, varBool } from './builtin.js';

type Link = (control: Constraint, condition: Constraint) => Constraint;

/** `control ⇔ condition`. */
export function equivalence(control: Constraint, condition: Constraint): Constraint {
  if (control === TRUE) return condition;
  return control === FALSE ? not(condition) : control.iff(condition);
}

export function implication(control: Constraint, condition: Constraint): Constraint {
  if (control === TRUE) return condition;
  return control === FALSE ? TRUE : or([not(control), condition]);
}

function controlled(base: Builtin, link: Link): Builtin {
  const position = base.signature.length;
  return {
    signature: [...base.signature, varBool],
    build: (args: readonly Value[]): Constraint => link(varBool(args[position]), base.build(args)),
  };
}

/** The `_reif` form: one more argument, which is true exactly when the builtin holds. */
export function reified(base: Builtin): Builtin {
  return controlled(base, equivalence);
}

/** The `_imp` form: one more argument, which implies the builtin. */
export function halfReified(base: Builtin): Builtin {
  return controlled(base, implication);
}
