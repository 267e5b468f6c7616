import {
  Constraint,
  Domain,
  type IntExpr,
  MAX_VALUE,
  type Operand,
  isVariable,
  kinds,
  operandsOf,
} from '@tutti-cp/concert';
import { type Literal, TRUE, type Variable, negated, opposite } from '../engine/literal.js';
import type { Store } from '../engine/store.js';
import { postAtMost } from '../primitives/linear/at-most.js';
import { postEqual } from '../primitives/linear/equal.js';
import { isHuge } from '../primitives/linear/huge-bound.js';
import { restrict } from '../primitives/restrict.js';
import { Digits, fitsVariable } from '../primitives/digits.js';
import type { Extraction } from './extraction.js';
import type { ExpressionExtractor, Result } from './extractor.js';
import { type Leaves, linearise } from './linearisation.js';
import { Memo } from './memo.js';
import { Sum } from '../primitives/sum.js';
import type { Translation } from './translation.js';
import { View } from '../primitives/view.js';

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

  /** Has the node stand for the sum, which must be equal to it. */
  remember(node: IntExpr, sum: Sum): void {
    this.forms.set(node, sum);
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
    if (this.store.isLenient && !this.hasView(sum)) return this.limitedView(operand, sum);
    const view = this.viewOfSum(sum);
    return sum.variables.length > 1 ? (this.forms.set(operand, view) as View) : view;
  }

  /** A sum that reaches beyond the range of variables gets an offset, if that brings it back. */
  viewOfSum(sum: Sum): View {
    const { store } = this;
    const { variables, coefficients, constant } = sum.normalize(store);
    if (variables.length === 0) return this.view(constant);
    if (variables.length === 1) return new View(store, variables[0], coefficients[0], constant);
    const [min, max] = sum.range(store);
    const offset = max - min > 2 * MAX_VALUE ? 0 : shiftOf(min, max);
    const total = store.newVariable(min - offset, max - offset);
    postEqual(store, sum.times(1).add(-1, total), offset, TRUE);
    return new View(store, total, 1, offset);
  }

  /** The operand as a view if it can be one, and else in two digits. */
  digits(operand: Operand): Digits {
    if (typeof operand === 'number' || !this.extraction.isWide(operand))
      return new Digits(this.view(operand));
    const sum = this.extraction.sum(operand);
    const digits = this.digitsFor(operand, ...sum.range(this.store));
    postEqual(this.store, sum.addSum(-1, digits.toSum()), 0, TRUE);
    return digits;
  }

  /** The operand as a view whose values fit a variable, if need be within a limit. */
  narrowView(operand: Operand): View {
    const view = this.view(operand);
    if (!this.store.isLenient || typeof operand === 'number') return view;
    if (fitsVariable(view.min(), view.max())) return view;
    return this.limitedView(operand, this.extraction.sum(operand));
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

  hasView(sum: Sum): boolean {
    if (isHuge(this.store, sum, 2 * MAX_VALUE)) return false;
    const [min, max] = sum.normalize(this.store).range(this.store);
    return sum.variables.length <= 1 || max - min <= 2 * MAX_VALUE;
  }

  private limitedView(expression: IntExpr, sum: Sum): View {
    const { store, translation } = this;
    const total = store.newVariable(...translation.width.limit(expression, ...sum.range(store)));
    postEqual(store, sum.add(-1, total), 0, TRUE);
    return this.forms.set(expression, new View(store, total)) as View;
  }

  private digitsFor(expression: IntExpr, low: number, high: number): Digits {
    const { store, translation } = this;
    const [min, max] = translation.width.limit(expression, low, high, Number.MAX_SAFE_INTEGER);
    const digits = Digits.over(store, min, max);
    // Rounded out to whole digits, only the lower end can pass 2^53.
    if (!Number.isSafeInteger(digits.high.min()))
      postAtMost(store, digits.toSum().times(-1), -min, TRUE);
    return digits;
  }

  private extract(expression: IntExpr, target: View | undefined): Sum | View {
    const { extraction, translation } = this;
    const extractor = translation.extractors.get(expression.kind) as ExpressionExtractor<unknown>;
    const run = (): Sum | View => this.run(extractor, expression, target);
    if (!this.store.isLenient) return run();

    const runWide = (): Sum | View => {
      const form = translation.extractors.wideForms.get(expression.kind);
      const result = this.resultOf(expression, undefined, (): void => {});
      return form?.(extraction, expression.args as never, result) ?? run();
    };
    return translation.width.strictlyOr(run, (): Sum | View => {
      // It may be only something below that is wide.
      for (const operand of operandsOf(expression)) extraction.sum(operand);
      return translation.width.strictlyOr(run, runWide);
    });
  }

  private run(
    extractor: ExpressionExtractor<unknown>,
    expression: IntExpr,
    target: View | undefined,
  ): Sum | View {
    let isTargetUsed = false;
    const result = this.resultOf(expression, target, (): void => void (isTargetUsed = true));
    const outcome = extractor.extract(this.extraction, expression.args, result);
    if (typeof outcome !== 'number') return outcome;
    return isTargetUsed && outcome === this.variableOf(target as View, false)
      ? (target as View)
      : new View(this.store, outcome);
  }

  private resultOf(expression: IntExpr, target: View | undefined, onUse: () => void): Result {
    const { store, translation } = this;
    const use = (view: View): Variable => {
      onUse();
      return this.variableOf(view, false);
    };
    return {
      mustBeDefined: translation.definedness.isRequired(expression),
      variable: (min: number, max: number): Variable => {
        if (target === undefined)
          return store.newVariable(...translation.width.limit(expression, min, max));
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
      digits: (min: number, max: number): Digits => this.digitsFor(expression, min, max),
    };
  }
}

/** A result with at most this many values shares their literals with the view that it stands for. */
const SHARED_VALUES = 128;
/** The widest range whose values are worth visiting one by one. */
const MAX_VISITED_SPAN = 1024;

/** The least offset that brings a range, which is narrow enough, within that of variables. */
function shiftOf(min: number, max: number): number {
  return Math.max(0, max - MAX_VALUE) + Math.min(0, min + MAX_VALUE);
}

function isWide(view: View): boolean {
  return view.max() - view.min() > MAX_VISITED_SPAN;
}

function addForm(sum: Sum, factor: number, form: Sum | View): void {
  if (form instanceof Sum) sum.addSum(factor, form);
  else sum.add(factor * form.scale, form.variable).addConstant(factor * form.offset);
}
