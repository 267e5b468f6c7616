import type { Kind } from '@tutti-cp/concert';
import { FlatZincError } from '../errors.js';
import { booleanBuiltins } from './boolean.js';
import type { Builtin, Builtins } from './builtin.js';
import { countingBuiltins } from './counting.js';
import { geometryBuiltins } from './geometry.js';
import { graphBuiltins } from './graph.js';
import { integerBuiltins } from './integer.js';
import { builtinsOf } from './plugged.js';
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

function unknown(name: string): FlatZincError {
  return new FlatZincError(
    `unknown constraint "${name}": compile the model for Tutti, with "minizinc --solver tutti"`,
  );
}

/** Tutti's builtins and those of plugins, with their `_reif` and `_imp` forms. */
export class Catalogue {
  private readonly tables: readonly Builtins[];
  /** The forms of each name that has been asked for. */
  private readonly known: Map<string, readonly Builtin[]> = new Map();

  constructor(kinds: readonly Kind[]) {
    this.tables = [...TABLES, builtinsOf(kinds)];
  }

  /** The forms of that name, which differ in their number of arguments. */
  formsOf(name: string): readonly Builtin[] {
    let forms = this.known.get(name);
    if (forms !== undefined) return forms;
    const [, base, suffix] = /^(.+)_(reif|imp)$/.exec(name) ?? [];
    forms = this.declared(name);
    if (forms.length === 0 && base !== undefined)
      forms = this.declared(base).map(suffix === 'reif' ? reified : halfReified);
    this.known.set(name, forms);
    return forms;
  }

  find(name: string, arity: number): Builtin {
    const forms = this.formsOf(name);
    for (let i = 0; i < forms.length; i++) if (forms[i].signature.length === arity) return forms[i];
    if (forms.length === 0) throw unknown(name);
    const arities = forms.map(({ signature }: Builtin): number => signature.length);
    throw new FlatZincError(`${name} takes ${arities.join(' or ')} arguments, but has ${arity}`);
  }

  private declared(name: string): Builtin[] {
    return this.tables.flatMap((table: Builtins): Builtins[string] =>
      Object.hasOwn(table, name) ? table[name] : [],
    );
  }
}
