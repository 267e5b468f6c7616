import { FlatZincError } from '../errors.js';
import { booleanBuiltins } from './boolean.js';
import type { Builtin, Builtins } from './builtin.js';
import { countingBuiltins } from './counting.js';
import { geometryBuiltins } from './geometry.js';
import { graphBuiltins } from './graph.js';
import { integerBuiltins } from './integer.js';
import { halfReified, reified } from './reification.js';
import { schedulingBuiltins } from './scheduling.js';
import { sequenceBuiltins } from './sequence.js';

const TABLES: readonly Builtins[] = [
  integerBuiltins,
  booleanBuiltins,
  countingBuiltins,
  sequenceBuiltins,
  graphBuiltins,
  schedulingBuiltins,
  geometryBuiltins,
];

/** The forms of each name that has been asked for. */
const known = new Map<string, readonly Builtin[]>();

function declared(name: string): Builtin[] {
  return TABLES.flatMap((table: Builtins): Builtins[string] =>
    Object.hasOwn(table, name) ? table[name] : [],
  );
}

function formsOf(name: string): Builtin[] {
  const own = declared(name);
  const [, base, suffix] = /^(.+)_(reif|imp)$/.exec(name) ?? [];
  if (own.length > 0 || base === undefined) return own;
  return declared(base).map(suffix === 'reif' ? reified : halfReified);
}

function unknown(name: string): FlatZincError {
  return new FlatZincError(
    `unknown constraint "${name}": compile the model for Tutti, with "minizinc --solver tutti"`,
  );
}

/** The builtin of that name and number of arguments. */
export function findBuiltin(name: string, arity: number): Builtin {
  let forms = known.get(name);
  if (forms === undefined) {
    forms = formsOf(name);
    if (forms.length === 0) throw unknown(name);
    known.set(name, forms);
  }
  for (let i = 0; i < forms.length; i++) if (forms[i].signature.length === arity) return forms[i];
  const arities = forms.map(({ signature }: Builtin): number => signature.length);
  throw new FlatZincError(`${name} takes ${arities.join(' or ')} arguments, but has ${arity}`);
}
