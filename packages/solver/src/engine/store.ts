import type { Domain } from '@tutti-cp/concert';
import type { Work } from './clock.js';
import { Domains, wholeBound } from './domains.js';
import { type Literal, TRUE, type Variable } from './literal.js';
import type { Propagator } from './propagator.js';
import { Reversible, ReversibleInt, ReversibleSet } from './reversible.js';
import { Tag, When } from './scheduler.js';

/**
 * The engine as extractors and propagators see it. The built-in ones use nothing else.
 *
 * Variables and constraints are normally added during extraction. What is added during search is
 * retracted on backtracking, and until then the engine backtracks chronologically.
 */
export class Store extends Domains {
  /** @internal Whether constraints may be recognised as ones of a cheaper form. */
  presolves: boolean = true;
  /** @internal Whether values beyond the range of variables are taken; see `Width`. */
  isLenient: boolean = false;
  private repeats: boolean = false;

  /**
   * True where the search may enter a branch again, and needs the same domains there. How much a
   * propagator prunes must then not depend on what happened in other branches.
   */
  get mustRepeat(): boolean {
    return this.repeats;
  }

  /** @internal Sets `mustRepeat` until the current node is undone. */
  requireRepetition(): void {
    if (this.repeats) return;
    this.repeats = true;
    this.onBacktrack((): void => void (this.repeats = false));
  }

  newVariable(min: number, max: number): Variable {
    return this.engine.builder.newVariable(min, max);
  }

  /** A variable over a domain that is not empty. */
  newVariableIn(domain: Domain): Variable {
    return this.engine.builder.newVariableIn(domain);
  }

  newLiteral(): Literal {
    return this.engine.builder.newVariable(0, 1);
  }

  /** A variable that is fixed to `value`. */
  constant(value: number): Variable {
    return this.engine.builder.constant(value);
  }

  /** The literal `variable >= bound`, which needs no variable of its own. */
  atLeast(variable: Variable, bound: number): Literal {
    return this.literals.atLeast(variable, wholeBound(bound));
  }

  /** The literal `variable <= bound`. */
  atMost(variable: Variable, bound: number): Literal {
    return this.literals.atLeast(variable ^ 1, wholeBound(0 - bound));
  }

  /** The literal `variable = value`, made when it is first asked for. */
  equals(variable: Variable, value: number): Literal {
    return this.engine.builder.values.equals(variable, value);
  }

  /** Makes the literals of all values at once, so that search and learning can use them. */
  encodeValues(variable: Variable): void {
    this.engine.builder.values.encode(variable);
  }

  /** @internal The start of `encodeValues`, for a caller that asks for each literal in steps. */
  layOutValues(variable: Variable): void {
    this.engine.builder.values.layOut(variable);
  }

  /** Whether some value of the variable has a literal or is a hole. */
  hasValueLiterals(variable: Variable): boolean {
    return this.engine.builder.values.hasIndex(variable);
  }

  /** Constrains `literal ⇔ variable = value`; for free, if that value has no literal yet. */
  bindEquality(variable: Variable, value: number, literal: Literal): void {
    this.engine.builder.values.bind(variable, value, literal);
  }

  /** Constrains at least one of the literals to be true. */
  addClause(literals: ArrayLike<Literal>): void {
    this.engine.builder.addClause(literals);
  }

  /** Constrains `guard → first + offset <= second`. */
  addDifference(first: Variable, offset: number, second: Variable, guard: Literal = TRUE): void {
    this.engine.builder.addDifference(first, wholeBound(offset), second, guard);
  }

  post(propagator: Propagator): void {
    this.engine.builder.post(propagator);
  }

  /**
   * Wakes the calling propagator when the minimum rises. With a tag, which is a whole number, this
   * and the other subscriptions call its `advise` instead.
   */
  onMin(variable: Variable, tag: number = Tag.Untagged): void {
    this.engine.builder.subscribe(variable, When.Raised, tag, 0);
  }

  onMax(variable: Variable, tag: number = Tag.Untagged): void {
    this.onMin(variable ^ 1, tag);
  }

  onBounds(variable: Variable, tag: number = Tag.Untagged): void {
    this.onMin(variable, tag);
    this.onMax(variable, tag);
  }

  /** For values removed between the bounds. */
  onHole(variable: Variable, tag: number = Tag.Untagged): void {
    const when = (variable & 1) === 0 ? When.Hole : When.NegatedHole;
    this.engine.builder.subscribe(variable, when, tag, 0);
  }

  onDomain(variable: Variable, tag: number = Tag.Untagged): void {
    this.onBounds(variable, tag);
    this.onHole(variable, tag);
  }

  /** `advise` may hear of one fixing twice, once for each bound. */
  onFixed(variable: Variable, tag: number = Tag.Untagged): void {
    this.engine.builder.subscribe(variable, When.Fixed, tag, 0);
    this.engine.builder.subscribe(variable ^ 1, When.Fixed, tag, 0);
  }

  onTrue(literal: Literal, tag: number = Tag.Untagged): void {
    if (literal === TRUE || literal === (TRUE ^ 1)) return;
    const { literals } = this;
    this.engine.builder.subscribe(
      literals.variable(literal),
      When.Reached,
      tag,
      literals.bound(literal),
    );
  }

  onFalse(literal: Literal, tag: number = Tag.Untagged): void {
    this.onTrue(literal ^ 1, tag);
  }

  reversibleInt(initial: number): ReversibleInt {
    return new ReversibleInt(this.engine.history, initial);
  }

  /** A reversible Boolean or reference. */
  reversible<Value>(initial: Value): Reversible<Value> {
    return new Reversible(this.engine.history, initial);
  }

  reversibleSet<Member>(initial: Iterable<Member> = []): ReversibleSet<Member> {
    return new ReversibleSet(this.engine.history, initial);
  }

  /** Runs `action` when the current node is undone; at the root, never. */
  onBacktrack(action: () => void): void {
    this.engine.history.onBacktrack(action);
  }

  /** The number of decisions in force. */
  get depth(): number {
    return this.trail.level - this.engine.rootLevel;
  }

  /**
   * For a `propagate` that may take long: `return store.inSteps(this.run(store))`, where the generator
   * yields its work every millisecond or so, and returns what `propagate` would. A pause there changes
   * nothing, but the search may also drop the rest, so no state may be left half updated at a yield.
   */
  inSteps(work: Work<boolean>): boolean {
    return this.scheduler.perform(work, this.engine.clock);
  }

  /**
   * Accounts for `work` steps of a long run, and returns true when it should end early because the
   * time is up. The calling propagator is then run again before the search goes on.
   */
  shouldPause(work: number): boolean {
    // A mere end of a time slice does not count, so that slicing never changes the course of a search.
    if (!this.engine.clock.tick(work) || !this.engine.clock.isPastLimit) return false;
    if (this.scheduler.running >= 0) this.scheduler.wake(this.scheduler.running);
    return true;
  }
}
