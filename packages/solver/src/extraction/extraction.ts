import type { Constraint, IntExpr, Kind, Model, Objective, Operand } from '@tutti-cp/concert';
import { SolverContext } from '../custom/context.js';
import type { Work } from '../engine/clock.js';
import { type Literal, TRUE, type Variable } from '../engine/literal.js';
import type { Store } from '../engine/store.js';
import { postAtMost } from '../primitives/linear/at-most.js';
import { postEqual } from '../primitives/linear/equal.js';
import { LinearBound } from '../primitives/linear/linear-bound.js';
import { postNotEqual } from '../primitives/linear/not-equal.js';
import { postAtMostOne } from '../primitives/at-most-one.js';
import { conjunction } from '../primitives/conjunction.js';
import type { Brancher } from '../branching/brancher.js';
import type { Digits } from '../primitives/digits.js';
import { linearise } from './linearisation.js';
import { Sum } from '../primitives/sum.js';
import type { Registry } from '../registry/registry.js';
import type { Translation } from './translation.js';
import type { View } from '../primitives/view.js';
import { postRefutation } from './predicate-check.js';

/** What an extractor works with: it turns parts of the model into parts of the engine. */
export class Extraction {
  readonly store: Store;
  private readonly translation: Translation;
  private ownContext: SolverContext | undefined = undefined;
  private readonly states: Map<unknown, unknown> = new Map();

  /** @internal */
  constructor(translation: Translation) {
    this.translation = translation;
    this.store = translation.engine.store;
  }

  /** The way to `SolverVar`s and `SolverConstraint`s. */
  get context(): SolverContext {
    return (this.ownContext ??= new SolverContext(this.translation, this));
  }

  /** True while the model's own constraints are extracted, so that the strengtheners are still to run. */
  get isBuilding(): boolean {
    return this.translation.isBuilding;
  }

  /** For which of its constraints and objectives count, see `constraints` and `objectives`. */
  get model(): Model {
    return this.translation.model;
  }

  /** What the solver's plugins have contributed. */
  get registry(): Registry {
    return this.translation.setup.registry;
  }

  /** The constraints that are being solved. In a search for a conflict they are not all the model's. */
  get constraints(): readonly Constraint[] {
    return this.translation.constraints;
  }

  get objectives(): readonly Objective[] {
    return this.translation.modelObjectives;
  }

  /** The operand as a view, which costs nothing if it is affine in one variable. */
  view(operand: Operand): View {
    return this.translation.expressions.view(operand);
  }

  /** A variable with the same bounds as the operand. */
  variable(operand: Operand): Variable {
    return this.translation.expressions.variableOf(
      this.translation.expressions.narrowView(operand),
      false,
    );
  }

  /** A variable with the same domain as the operand, and a literal for each of its values. */
  valueVariable(operand: Operand): Variable {
    return this.translation.expressions.variableOf(
      this.translation.expressions.narrowView(operand),
      true,
    );
  }

  /** @internal The operand as a view if it can be one, and else in two digits. */
  digits(operand: Operand): Digits {
    return this.translation.expressions.digits(operand);
  }

  /** @internal For what a goal refers to, which gets no second try. The error names the operand. */
  viewOrRefuse(operand: Operand): View {
    return this.translation.insist((): View => this.view(operand), operand);
  }

  /** @internal Whether `view` would have to keep the operand within a limit. */
  isWide(operand: Operand): boolean {
    return this.store.isLenient && !this.translation.expressions.hasView(this.sum(operand));
  }

  /** A new sum equal to the operand; or with `into`, adds `factor * operand` to that. */
  sum(operand: Operand, factor: number = 1, into: Sum = new Sum()): Sum {
    linearise(into, factor, operand, this.translation.expressions);
    return into;
  }

  /** A view equal to the sum, with a new variable if it has several terms. */
  viewOfSum(sum: Sum): View {
    return this.translation.expressions.viewOfSum(sum);
  }

  /** Adds `coefficient` to the sum when the literal is true. */
  addLiteral(sum: Sum, coefficient: number, literal: Literal): Sum {
    const { variable, offset } = this.translation.expressions.indicator(literal);
    return sum.add(coefficient, variable).addConstant(coefficient * offset);
  }

  /** The literal that is true exactly when the constraint holds. */
  literal(constraint: Constraint): Literal {
    return this.translation.conditions.literal(constraint);
  }

  /** That literal, if it is at hand or costs no new constraints. */
  existingLiteral(constraint: Constraint): Literal | undefined {
    return this.translation.conditions.existingLiteral(constraint);
  }

  /** The literal that is true exactly when all of the given ones are. */
  all(literals: readonly Literal[]): Literal {
    return conjunction(this.store, literals);
  }

  /** Enforces `guard → constraint`. */
  enforce(constraint: Constraint, guard: Literal = TRUE): void {
    this.translation.conditions.post(constraint, true, guard);
  }

  /** Enforces `guard → not constraint`. */
  forbid(constraint: Constraint, guard: Literal = TRUE): void {
    this.translation.conditions.post(constraint, false, guard);
  }

  /** As `forbid`, for one that is too large to decompose: only its kind's predicate is tested. */
  forbidByTest(constraint: Constraint, guard: Literal): Work {
    return postRefutation(this, constraint, guard);
  }

  /** @internal `enforce` or `forbid`. */
  post(constraint: Constraint, truth: boolean, guard: Literal): void {
    this.translation.conditions.post(constraint, truth, guard);
  }

  /** Enforces `literal ⇔ constraint`. */
  equate(constraint: Constraint, literal: Literal): void {
    this.translation.conditions.equate(constraint, literal);
  }

  /**
   * Enforces `expression = target` by making the target the result of the expression. Returns false,
   * and does nothing, unless the expression is a non-linear one that has not been extracted yet.
   */
  define(expression: Operand, target: Operand): boolean {
    const { expressions, width } = this.translation;
    if (!expressions.canDefine(expression)) return false;
    if (!this.store.isLenient) return this.defineStrictly(expression, target);
    // A target that is too wide for a variable would get a limit for nothing.
    return width.strictlyOr(
      (): boolean => this.defineStrictly(expression, target),
      (): boolean => false,
    );
  }

  private defineStrictly(expression: IntExpr, target: Operand): boolean {
    const { expressions } = this.translation;
    const view = this.view(target);
    if (!expressions.canDefine(expression as IntExpr)) return false;
    expressions.define(expression, view);
    return true;
  }

  /** Enforces `guard → sum <= bound`. This and the next two may rewrite the sum. */
  postAtMost(sum: Sum, bound: number, guard: Literal = TRUE): void {
    postAtMost(this.store, sum, bound, guard);
  }

  postEqual(sum: Sum, value: number, guard: Literal = TRUE): void {
    postEqual(this.store, sum, value, guard);
  }

  postNotEqual(sum: Sum, value: number, guard: Literal = TRUE): void {
    postNotEqual(this.store, sum, value, guard);
  }

  postAtMostOne(literals: readonly Literal[]): void {
    postAtMostOne(this.store, literals);
  }

  /**
   * For an extractor or strengthener that may take long. The generator yields its work every
   * millisecond or so, and limits hold there. It begins at once, but may end only after the caller has returned.
   */
  inSteps(work: Work): void {
    this.translation.backlog.begin(work);
  }

  /** @internal The first `limit` sums that are constrained to be at most 0, of those that `suit`. */
  linearBounds(limit: number, suit: (variables: readonly Variable[]) => boolean): Sum[] {
    const sums: Sum[] = [];
    for (const each of this.translation.engine.scheduler.propagators) {
      if (!(each instanceof LinearBound) || !this.store.isTrue(each.guard)) continue;
      if (suit(each.variables) && sums.push(each.excess()) === limit) break;
    }
    return sums;
  }

  /** Whether some plugin extracts the kind. */
  supports(kind: Kind): boolean {
    return this.translation.extractors.has(kind);
  }

  /** Offers a way to branch, which free search uses as the model's own when a solve has no goal. */
  suggestBrancher(brancher: Brancher): void {
    if (!this.translation.engine.history.isRecording) this.translation.branchers.push(brancher);
  }

  /** A value that is made by `create` once, and lasts until the model is extracted afresh. */
  state<State>(create: (extraction: Extraction) => State): State {
    if (!this.states.has(create)) this.states.set(create, create(this));
    return this.states.get(create) as State;
  }
}
