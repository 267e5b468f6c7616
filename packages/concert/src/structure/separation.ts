import type { IntExpr } from '../expression.js';
import { type IntVar, isVariable } from '../variable.js';
import type { Definitions } from './definitions.js';
import { LinearForm } from './linear-form.js';
import type { Row } from './rows.js';
import { scopeOf } from './statements.js';
import { tabulate } from './tabulation.js';
import type { Work } from './work.js';

/** A linear form as `separable + rest`. */
export interface Split {
  /** A sum of functions of one decision variable each, in the outermost terms that make it up. */
  readonly separable: LinearForm;
  /** The functions by their variables, and what `separable` has besides: `NaN` if that is not exact. */
  readonly functions: ReadonlyMap<IntVar, LinearForm>;
  readonly constant: number;
  /** It has no constant. */
  readonly rest: LinearForm;
}

/** The equations that have been substituted, and the variables whose meanings have been. */
export type Used = Set<IntExpr | undefined>;

/** A value that depends on one decision variable at most, through a chain of definitions. */
interface Dependence {
  readonly root: IntVar | undefined;
  readonly chain: number;
}

/** Chains are short where they hide a table or a sum. These limits stop the search in others. */
const MAX_CHAIN = 16;
const MAX_SUBSTITUTIONS = 8;

const isNegative = (value: number): boolean => value < 0;

/**
 * Sees through the equations of a model to its decision variables. A flattened model names each sum,
 * index and lookup with a variable, and has an equation for it.
 */
export class Separation {
  readonly definitions: Definitions;
  private readonly dependences: Map<IntExpr, Dependence | undefined> = new Map();
  /** The defined variables that are sums of terms with a dependence. */
  private readonly sums: Set<IntExpr> = new Set();

  private constructor(definitions: Definitions) {
    this.definitions = definitions;
  }

  static *of(definitions: Definitions): Work<Separation> {
    const separation = new Separation(definitions);
    const { dependences, sums } = separation;
    for (const root of definitions.decisions) dependences.set(root, { root, chain: 0 });
    for (const [variable, { terms }] of definitions.meanings) {
      let isSum = true;
      for (const term of terms.keys()) isSum &&= yield* separation.isSeparable(term);
      if (isSum) sums.add(variable);
      dependences.set(variable, separation.jointDependence(terms.keys()));
    }
    return separation;
  }

  /** With `used`, which it fills, it also substitutes equations that lead to decision variables. */
  *split(form: LinearForm, used?: Used): Work<Split> {
    const [separable, rest] = yield* this.part(form, used, 0);
    const { meanings } = this.definitions;
    const opened = new Set(used && separable.terms.keys());
    for (const term of opened) {
      used?.add(term);
      for (const part of meanings.get(term as IntVar)?.terms.keys() ?? []) opened.add(part);
    }
    const { terms, constant } = LinearForm.of(separable, meanings);
    const functions = new Map<IntVar, LinearForm>();
    const fixed = LinearForm.of(separable.isExact && rest.isExact ? constant : NaN);
    for (const [term, factor] of terms) {
      const { root } = this.dependences.get(term) ?? {};
      if (root !== undefined)
        functions.set(root, (functions.get(root) ?? new LinearForm()).add(factor, term));
      // A sum that was too long to open has no dependence.
      else fixed.add(factor, this.dependences.get(term) ? term : NaN);
      yield 8;
    }
    return { separable, functions, constant: this.tabulate(fixed)?.[0] ?? NaN, rest };
  }

  /** An equation bounds both ways; the way that matters is usually the one with positive terms. */
  *splitRow({ source, form, relation }: Row): Work<Split> {
    // The variable that an equation defines is the limit of the rest.
    const name = this.definitions.defining.get(source);
    const side = name === undefined ? form : (this.definitions.meanings.get(name) as LinearForm);
    let split = yield* this.split(side);
    const isTurned = relation === 'eq' && [...split.separable.terms.values()].some(isNegative);
    if (isTurned) split = yield* this.split(new LinearForm().add(-1, side));
    split.rest.add(isTurned ? 1 : -1, name ?? 0);
    return split;
  }

  /** Whether it is a variable that stands for a sum over several decision variables. */
  isTotal(term: IntExpr): boolean {
    return this.sums.has(term) && this.dependences.get(term) === undefined;
  }

  /** The function for each of the values of its variable: `NaN` where it has none. Nothing, if not exact. */
  tabulate(
    form: LinearForm,
    variable?: IntVar,
    values: Float64Array = new Float64Array(1),
  ): Float64Array | undefined {
    return tabulate(form, this.definitions.meanings, variable, values);
  }

  private *part(form: LinearForm, used: Used | undefined, depth: number): Work<LinearForm[]> {
    const parts = [LinearForm.of(form.constant), new LinearForm()];
    for (const [term, factor] of form.terms) {
      const isSeparable = yield* this.isSeparable(term);
      const mayOpen = !isSeparable && used !== undefined && depth < MAX_SUBSTITUTIONS;
      const opened = mayOpen ? yield* this.substitute(term, used, depth + 1) : undefined;
      if (opened === undefined) parts[isSeparable ? 0 : 1].add(factor, term);
      else for (const side of [0, 1]) parts[side].add(factor, opened[side]);
    }
    return parts;
  }

  /** The parts of the other side of the first equation for the variable that has a separable term. */
  private *substitute(
    variable: IntExpr,
    used: Used,
    depth: number,
  ): Work<LinearForm[] | undefined> {
    for (const row of this.definitions.statements.equationsOn(variable)) {
      const factor = row.form.terms.get(variable) ?? 0;
      if (used.has(row.source) || Math.abs(factor) !== 1) continue;
      used.add(row.source);
      const parts = yield* this.part(LinearForm.of(variable).add(-factor, row.form), used, depth);
      const isLive = (term: IntExpr): boolean => !isVariable(term) || term.domain.size > 1;
      if ([...parts[0].terms.keys()].some(isLive)) return parts;
    }
    return undefined;
  }

  private *isSeparable(term: IntExpr): Work<boolean> {
    if (!isVariable(term) && !this.dependences.has(term)) {
      const scope = yield* scopeOf(term);
      this.dependences.set(term, scope && this.jointDependence(scope));
    }
    yield 4;
    return this.sums.has(term) || this.dependences.get(term) !== undefined;
  }

  private jointDependence(terms: Iterable<IntExpr>): Dependence | undefined {
    let root: IntVar | undefined;
    let chain = 0;
    for (const term of terms) {
      const each = this.dependences.get(term);
      if (each === undefined || (root ??= each.root) !== (each.root ?? root)) return undefined;
      chain = Math.max(chain, each.chain + 1);
    }
    return chain <= MAX_CHAIN ? { root, chain } : undefined;
  }
}
