import {
  Constraint,
  Domain,
  type IntExpr,
  type Operand,
  isVariable,
  kinds,
} from '@tutti-cp/concert';
import { type Literal, TRUE, type Variable, negated, opposite } from '../engine/literal.js';
import type { Store } from '../engine/store.js';
import { postEqual } from '../propagators/linear/equal.js';
import { restrict } from '../propagators/logic/member.js';
import type { Extraction } from './extraction.js';
import type { ExpressionExtractor, Result } from './extractor.js';
import { type Leaves, linearise } from './linearisation.js';
import { Memo } from './memo.js';
import { Sum } from './sum.js';
import type { Translation } from './translation.js';
import { View } from './view.js';

/** Extracts integer expressions, into the cheapest of a sum, a view and a variable that will do. */
export class Expressions implements Leaves {
  private readonly translation: Translation;
  private readonly extraction: Extraction;
  private readonly store: Store;
  private readonly forms: Memo<IntExpr, Sum | View>;
  /** The variables made for views, by the view's three numbers. */
  private readonly copies: Memo<string, Variable>;
  private readonly indicators: Memo<Literal, View>;

  constructor(translation: Translation, extraction: Extraction) {
    const { store, history } = translation.engine;
    this.translation = translation;
    this.extraction = extraction;
    this.store = store;
    this.forms = new Memo(history);
    this.copies = new Memo(history);
    this.indicators = new Memo(history);
  }

  isKnown(node: IntExpr): boolean {
    return this.forms.has(node);
  }

  add(sum: Sum, factor: number, leaf: IntExpr): void {
    addForm(sum, factor, this.formOf(leaf));
  }

  view(operand: Operand): View {
    if (typeof operand === 'number')
      return new View(this.store, this.store.constant(0), 1, operand);
    let sum: Sum;
    if (kinds.linear.matches(operand) && !this.forms.has(operand)) {
      linearise((sum = new Sum()), 1, operand, this);
    } else {
      const form = this.formOf(operand);
      if (form instanceof View) return form;
      // A copy, since `viewOfSum` folds in what may be fixed in this branch only.
      sum = form.times(1);
    }
    const view = this.viewOfSum(sum);
    return sum.variables.length > 1 ? (this.forms.set(operand, view) as View) : view;
  }

  viewOfSum(sum: Sum): View {
    const { store } = this;
    const { variables, coefficients, constant } = sum.normalize(store);
    if (variables.length === 0) return this.view(constant);
    if (variables.length === 1) return new View(store, variables[0], coefficients[0], constant);
    const total = store.newVariable(sum.min(store), sum.max(store));
    postEqual(store, sum.times(1).add(-1, total), 0, TRUE);
    return new View(store, total);
  }

  /** A variable equal to the view. If `byValue`, the two share a literal for each value. */
  variableOf(view: View, byValue: boolean): Variable {
    const { store } = this;
    const { variable, scale, offset } = view;
    if (view.isFixed()) return store.constant(view.min());
    if (byValue) store.encodeValues(variable);
    if (scale === 1 && offset === 0) return variable;

    // A copy without the view's gaps would have to lose each value in them, one by one.
    const hasGaps = byValue && isWide(view);
    const key = `${variable} ${scale} ${offset} ${hasGaps}`;
    const known = this.copies.get(key);
    if (known !== undefined && !byValue) return known;
    const copy =
      known ??
      (hasGaps
        ? store.newVariableIn(Domain.of(view.values()))
        : store.newVariable(view.min(), view.max()));
    postEqual(store, new Sum(offset).add(scale, variable).add(-1, copy), 0, TRUE, byValue);
    // Only now: a constraint that is refused for overflow is tried again.
    return this.copies.set(key, copy);
  }

  /** The view that is 1 when the literal is true, and else 0. */
  indicator(literal: Literal): View {
    const { store } = this;
    if (store.isTrue(literal) || store.isFalse(literal)) {
      return this.view(store.isTrue(literal) ? 1 : 0);
    }
    const variable = this.translation.engine.literals.variable(literal);
    if (store.max(variable) - store.min(variable) === 1) {
      return new View(store, variable, 1, 0 - store.min(variable));
    }
    const known = this.indicators.get(literal);
    if (known !== undefined) return known;

    const indicator = store.newVariable(0, 1);
    const isOne = store.atLeast(indicator, 1);
    store.addClause([opposite(literal), isOne]);
    store.addClause([literal, opposite(isOne)]);
    this.indicators.set(opposite(literal), new View(store, negated(indicator), 1, 1));
    return this.indicators.set(literal, new View(store, indicator));
  }

  /** Whether `define` would do better than comparing with a new variable for the expression. */
  canDefine(operand: Operand): operand is IntExpr {
    if (typeof operand === 'number' || operand instanceof Constraint) return false;
    return !isVariable(operand) && !kinds.linear.matches(operand) && !this.forms.has(operand);
  }

  /** Enforces `expression = target`, with the target as the expression's own result if possible. */
  define(expression: IntExpr, target: View): void {
    const difference = new Sum();
    addForm(difference, 1, this.extract(expression, target));
    addForm(difference, -1, target);
    postEqual(this.store, difference, 0, TRUE);
    this.forms.set(expression, target);
  }

  private formOf(leaf: IntExpr): Sum | View {
    if (isVariable(leaf)) {
      const binding = this.translation.bindingOf(leaf);
      return typeof binding === 'number' ? this.indicator(binding) : binding;
    }
    if (leaf instanceof Constraint) return this.indicator(this.extraction.literal(leaf));
    const { nesting } = this.translation;
    nesting.enter(leaf);
    const form = this.forms.get(leaf) ?? this.forms.set(leaf, this.extract(leaf, undefined));
    nesting.leave();
    return form;
  }

  private extract(expression: IntExpr, target: View | undefined): Sum | View {
    const { store, translation } = this;
    let form: View | undefined;
    const use = (view: View): Variable => {
      form = view;
      return this.variableOf(view, false);
    };
    const result: Result = {
      mustBeDefined: translation.definedness.isRequired(expression),
      variable: (min: number, max: number): Variable => {
        if (target === undefined) return store.newVariable(min, max);
        store.addClause([target.atLeast(min)]);
        store.addClause([target.atMost(max)]);
        return use(target);
      },
      variableIn: (domain: Domain): Variable => {
        if (target === undefined) return store.newVariableIn(domain);
        restrict(store, target, domain.ranges);
        const variable = use(target);
        return domain.size <= SHARED_VALUES && !isWide(target)
          ? this.variableOf(target, variable !== target.variable)
          : variable;
      },
    };
    const extractor = translation.extractors.get(expression.kind) as ExpressionExtractor<unknown>;
    const outcome = extractor.extract(this.extraction, expression.args, result);
    if (typeof outcome !== 'number') return outcome;
    return form !== undefined && outcome === this.variableOf(form, false)
      ? form
      : new View(store, outcome);
  }
}

/** A result with at most this many values shares their literals with the view that it stands for. */
const SHARED_VALUES = 128;
/** The widest range whose values are worth visiting one by one. */
const MAX_VISITED_SPAN = 1024;

function isWide(view: View): boolean {
  return view.max() - view.min() > MAX_VISITED_SPAN;
}

function addForm(sum: Sum, factor: number, form: Sum | View): void {
  if (form instanceof Sum) sum.addSum(factor, form);
  else sum.add(factor * form.scale, form.variable).addConstant(factor * form.offset);
}
