import type { Constraint, IntExpr } from '../expression.js';
import type { ConstraintKind } from '../kind.js';
import * as kinds from '../kinds/index.js';
import type { Model } from '../model.js';
import { operandsOf } from '../traversal.js';
import { type IntVar, isVariable } from '../variable.js';
import type { Affine, LinearForm } from './linear-form.js';
import { type Row, rowOf } from './rows.js';
import type { Work } from './work.js';

/** The values that a variable's domain and its comparisons with constants leave. */
interface Limits {
  min: number;
  max: number;
  readonly excluded: number[];
}

/** The comparisons that hold in every solution. */
export class Statements {
  readonly conjuncts: readonly Constraint[];
  readonly fixed: readonly IntVar[];
  /** The variables of each equation, and the equations of just one. */
  readonly scopes: Map<Row, readonly IntVar[]> = new Map();
  readonly unary: Row[] = [];
  readonly rows: Row[] = [];
  /** The comparisons of one variable with a constant, which set its limits. */
  readonly limiting: Set<Constraint> = new Set();
  private readonly limits: Map<IntVar, Limits> = new Map();
  private readonly equations: Map<IntExpr, Row[]> = new Map();

  private constructor({ variables }: Model, conjuncts: readonly Constraint[]) {
    this.conjuncts = conjuncts;
    this.fixed = variables.filter(({ domain }: IntVar): boolean => domain.min === domain.max);
  }

  static *of(model: Model, conjuncts: readonly Constraint[]): Work<Statements> {
    const statements = new Statements(model, conjuncts);
    for (const constraint of conjuncts) {
      const row = rowOf(constraint);
      if (row !== undefined) statements.addRow(row);
      if (row?.relation === 'eq') yield* statements.addEquation(row);
      yield 4 + 8 * (row?.form.terms.size ?? 0);
    }
    return statements;
  }

  /** The equations that have the variable anywhere in them. */
  equationsOn(variable: IntExpr): readonly Row[] {
    return this.equations.get(variable) ?? [];
  }

  private limitsOf(variable: IntVar): Limits {
    const { min, max } = variable.domain;
    return this.limits.get(variable) ?? { min, max, excluded: [] };
  }

  /** The least that the form can be, by the limits of its variables. */
  least({ terms, constant }: LinearForm): number {
    let least = constant;
    for (const [term, factor] of terms) {
      least += isVariable(term)
        ? factor * this.limitsOf(term)[factor > 0 ? 'min' : 'max']
        : -Infinity;
    }
    return least;
  }

  /** For each number below `count`, the variable's value that gives it; `NaN` if its limits leave none. */
  preimages({ variable, scale, offset }: Affine, count: number): Float64Array {
    const values = new Float64Array(count).fill(NaN);
    if (variable === undefined) return offset < 0 ? values : values.fill(0, offset, offset + 1);
    const { min, max, excluded } = this.limitsOf(variable);
    const { domain } = variable;
    for (let image = 0; image < count; image++) {
      const value = (image - offset) / scale + 0;
      if (Number.isInteger(value) && value >= min && value <= max && domain.has(value))
        values[image] = value;
    }
    for (const value of excluded) values[scale * value + offset] = NaN;
    return values;
  }

  private *addEquation(row: Row): Work {
    const terms = [...row.form.terms.keys()];
    const scope = terms.every(isVariable) ? terms : yield* scopeOf(row.source);
    if (scope === undefined) return;
    this.scopes.set(row, scope);
    if (scope.length === 1) this.unary.push(row);
    for (const each of scope) {
      if (this.equations.get(each)?.push(row) === undefined) this.equations.set(each, [row]);
    }
  }

  private addRow(row: Row): void {
    const { form, relation } = row;
    this.rows.push(row);
    const { variable, scale = 0, offset = 0 } = form.asAffine() ?? {};
    if (variable === undefined || Math.abs(scale) !== 1) return;
    const limits = this.limitsOf(variable);
    const value = 0 - scale * offset;
    if (relation === 'ne') limits.excluded.push(value);
    else if (relation === 'eq' || scale < 0) limits.min = Math.max(limits.min, value);
    if (relation === 'eq' || (relation === 'le' && scale > 0))
      limits.max = Math.min(limits.max, value);
    this.limits.set(variable, limits);
    this.limiting.add(row.source);
  }
}

/** As `postOrder` for one root, but in steps: the table of one `element` can be long. */
export function* nodesUnder(root: IntExpr, enter?: (node: IntExpr) => boolean): Work<IntExpr[]> {
  const order = new Set<IntExpr>();
  const opened = new Set<IntExpr>();
  for (const stack = [root]; stack.length > 0;) {
    const node = stack[stack.length - 1];
    if (opened.has(node)) {
      order.add(stack.pop() as IntExpr);
    } else if (enter?.(node) === false) {
      stack.pop();
    } else {
      opened.add(node);
      for (const operand of operandsOf(node).reverse()) stack.push(operand);
      yield kinds.element.matches(node) ? 8 + (node.args.items.length >> 3) : 8;
    }
  }
  return [...order];
}

/** Each tour of a model asks about the same expressions. */
const scopes: WeakMap<IntExpr, readonly IntVar[] | undefined> = new WeakMap();
const WORTH_KEEPING = 8;

/** The variables that decide its value; nothing if a predicate in it takes the whole model. */
export function* scopeOf(expression: IntExpr): Work<readonly IntVar[] | undefined> {
  if (scopes.has(expression)) return scopes.get(expression);
  const nodes = yield* nodesUnder(expression);
  const looksBeyond = ({ kind }: IntExpr): boolean => (kind as ConstraintKind).holds?.length === 3;
  const scope = nodes.some(looksBeyond) ? undefined : nodes.filter(isVariable);
  if (nodes.length >= WORTH_KEEPING) scopes.set(expression, scope);
  return scope;
}
