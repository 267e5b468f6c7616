import { Constraint, type IntVar } from '@tutti-cp/concert';
import type { Literal, Variable } from '../engine/literal.js';
import { restrict } from '../primitives/restrict.js';
import type { Aliases } from './aliases.js';
import type { Extraction } from './extraction.js';
import { View } from '../primitives/view.js';

/** What each variable of the model has become: a view, or for some Booleans a literal. */
export class Bindings {
  private readonly bound: (View | Literal | undefined)[] = [];
  private readonly extraction: Extraction;

  constructor(extraction: Extraction) {
    this.extraction = extraction;
  }

  get(variable: IntVar): View | Literal | undefined {
    return this.bound[variable.index];
  }

  /** Makes room for a model with `count` variables. */
  reserve(count: number): void {
    this.bound.length = count;
  }

  /** Binds the variable, and before it those that it is an alias of. */
  bind(variable: IntVar, aliases: Aliases): void {
    const chain: IntVar[] = [];
    for (let link: IntVar | undefined = variable; link !== undefined;) {
      if (this.bound[link.index] !== undefined) break;
      chain.push(link);
      link = aliases.get(link)?.source;
    }
    for (let link = chain.pop(); link !== undefined; link = chain.pop()) {
      this.bound[link.index] = this.create(link, aliases);
    }
  }

  /** The engine variables that between them determine the model's. */
  engineVariables(): Variable[] {
    // A literal is always a condition on the variable of some view.
    return this.bound.flatMap((binding: View | Literal | undefined): Variable[] =>
      binding instanceof View ? [binding.variable] : [],
    );
  }

  /** The values of the model's variables, all of which must be fixed. */
  values(): Int32Array {
    const store = this.extraction.store;
    const values = new Int32Array(this.bound.length);
    for (let i = 0; i < values.length; i++) {
      const binding = this.bound[i] as View | Literal;
      values[i] = typeof binding === 'number' ? Number(store.isTrue(binding)) : binding.min();
    }
    return values;
  }

  private create(variable: IntVar, aliases: Aliases): View | Literal {
    const { extraction } = this;
    const { store } = extraction;
    const definition = aliases.get(variable)?.definition;
    // After a failure no domain limits a view, and along a chain of aliases it could overflow.
    if (definition === undefined || store.failed)
      return new View(store, store.newVariableIn(variable.domain));
    const { min, max, ranges } = variable.domain;
    if (definition instanceof Constraint && min <= 0 && max >= 1 && ranges.length === 1) {
      return extraction.literal(definition);
    }
    const view = extraction.view(definition);
    restrict(store, view, ranges);
    return view;
  }
}
