import { BoolVar, type IntExpr, type Operand, isVariable, kinds } from '@tutti-cp/concert';
import { type Extraction, type Variable, type Work, negated } from '@tutti-cp/solver';
import type { Arcs } from '../circuit/arcs.js';
import { LinearForm, exact } from './linear-form.js';
import type { Row, Rows } from './rows.js';

/** A value that depends on nothing but the successor of one node. */
interface ArcFunction {
  readonly node: number;
  at(successor: number): number;
}

export interface ArcTerm extends ArcFunction {
  readonly factor: number;
}

/** A linear form, parted into what the arcs of a tour decide and the rest. */
export interface Split {
  readonly arcTerms: ArcTerm[];
  /** The sum of `arcTerms`, in the outermost terms of the model that make it up. */
  readonly arcPart: LinearForm;
  readonly rest: LinearForm;
}

/** Chains of definitions are followed this far. */
const MAX_DEPTH = 8;

/**
 * Sees through the equations of a model to the successors of one tour. A flattened model names each
 * sum, index and lookup with a variable, and has an equation for it.
 */
export class Definitions {
  /** The equations that `split` has substituted. */
  readonly used: Set<Row> = new Set();
  private readonly extraction: Extraction;
  private readonly arcs: Arcs;
  private readonly nodes: Map<Variable, number> = new Map();
  private readonly rows: Rows;
  private readonly functions: Map<IntExpr, ArcFunction | undefined> = new Map();

  constructor(extraction: Extraction, arcs: Arcs, rows: Rows) {
    this.extraction = extraction;
    this.arcs = arcs;
    this.rows = rows;
    for (const [node, view] of arcs.next.entries()) {
      if (!view.isFixed()) this.nodes.set(view.variable, node).set(negated(view.variable), node);
    }
  }

  /** Parts `factor * form`. If `substitutes`, variables that stand for sums are opened too. */
  *split(form: LinearForm, factor: number, substitutes: boolean): Work<Split> {
    const split: Split = emptySplit();
    yield* this.collect(split, form, factor, undefined, substitutes ? 0 : MAX_DEPTH);
    return split;
  }

  private *collect(
    split: Split,
    form: LinearForm,
    scale: number,
    except: IntExpr | undefined,
    depth: number,
  ): Work {
    split.rest.add(scale, form.constant);
    for (const [term, coefficient] of form.terms) {
      if (term === except) continue;
      const factor = exact(scale * coefficient);
      const found = this.functionOf(term, 0);
      yield 32;
      if (found !== undefined) {
        split.arcTerms.push({ ...found, factor });
        split.arcPart.add(factor, term);
      } else if (!(yield* this.substitute(split, term, factor, depth))) {
        split.rest.add(factor, term);
      }
    }
  }

  /** Replaces a variable by the other side of the first equation that leads to arcs. */
  private *substitute(
    split: Split,
    variable: IntExpr,
    factor: number,
    depth: number,
  ): Work<boolean> {
    if (depth >= MAX_DEPTH) return false;
    for (const row of this.rows.defining(variable)) {
      if (this.used.has(row)) continue;
      this.used.add(row);
      const part: Split = emptySplit();
      const sign = row.form.terms.get(variable) as number;
      yield* this.collect(part, row.form, -sign * factor, variable, depth + 1);
      if (part.arcTerms.length === 0) continue;
      for (const term of part.arcTerms) split.arcTerms.push(term);
      if (part.rest.terms.size > 0) split.arcPart.addForm(part.arcPart);
      else split.arcPart.add(factor, variable).add(-1, part.rest.constant);
      split.rest.addForm(part.rest);
      return true;
    }
    return false;
  }

  private functionOf(term: IntExpr, depth: number): ArcFunction | undefined {
    if (depth > MAX_DEPTH || this.functions.has(term)) return this.functions.get(term);
    // Equations can be read in both directions, so a search may come back to where it started.
    this.functions.set(term, undefined);
    const found = this.derive(term, depth + 1);
    this.functions.set(term, found);
    return found;
  }

  private derive(term: IntExpr, depth: number): ArcFunction | undefined {
    if (isVariable(term)) return this.asSuccessor(term) ?? this.byEquation(term, depth);
    if (kinds.element.matches(term)) {
      const { items, index } = term.args;
      if (!items.every((item: Operand): boolean => typeof item === 'number')) return undefined;
      const position = this.ofForm(new LinearForm().add(1, index), undefined, 1, depth);
      // Where the lookup has no value the arc cannot be taken, so any cost will do.
      return compose(position, (at: number): number => (items[at] as number | undefined) ?? 0);
    }
    if (!kinds.compare.matches(term) || term.partial) return undefined;
    const { left, relation, right } = term.args;
    if (relation !== 'eq' && relation !== 'ne') return undefined;
    const difference = this.ofForm(
      new LinearForm().add(1, left).add(-1, right),
      undefined,
      1,
      depth,
    );
    return compose(difference, (value: number): number =>
      Number((value === 0) === (relation === 'eq')),
    );
  }

  private asSuccessor(variable: IntExpr): ArcFunction | undefined {
    // A Boolean may have no engine variable, and asking for its view would make one.
    if (variable instanceof BoolVar) return undefined;
    const view = this.extraction.view(variable);
    const node = this.nodes.get(view.variable);
    if (node === undefined) return undefined;
    const next = this.arcs.next[node];
    const sign = next.variable === view.variable ? 1 : -1;
    return { node, at: (successor: number): number => view.outer(sign * next.inner(successor)) };
  }

  private byEquation(variable: IntExpr, depth: number): ArcFunction | undefined {
    for (const { form } of this.rows.defining(variable)) {
      if (form.terms.size !== 2) continue;
      const found = this.ofForm(form, variable, -(form.terms.get(variable) as number), depth);
      if (found !== undefined) return found;
    }
    return undefined;
  }

  /** `sign * form` without the term `except`, if that leaves one term. */
  private ofForm(
    form: LinearForm,
    except: IntExpr | undefined,
    sign: number,
    depth: number,
  ): ArcFunction | undefined {
    const terms = [...form.terms].filter(([term]: [IntExpr, number]): boolean => term !== except);
    if (terms.length !== 1) return undefined;
    const [[term, coefficient]] = terms;
    const { constant } = form;
    const inner = this.functionOf(term, depth);
    return compose(inner, (value: number): number => sign * (coefficient * value + constant));
  }
}

function emptySplit(): Split {
  return { arcTerms: [], arcPart: new LinearForm(), rest: new LinearForm() };
}

function compose(
  inner: ArcFunction | undefined,
  outer: (value: number) => number,
): ArcFunction | undefined {
  return (
    inner && { node: inner.node, at: (successor: number): number => outer(inner.at(successor)) }
  );
}
