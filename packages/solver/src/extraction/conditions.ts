import {
  Constraint,
  type ConstraintKind,
  type IntVar,
  isVariable,
  operandsOf,
} from '@tutti-cp/concert';
import { requireFinished } from '../engine/returned.js';
import { type Literal, TRUE, opposite } from '../engine/literal.js';
import { SolverError } from '../errors.js';
import { conjunction } from '../primitives/conjunction.js';
import { PredicateCheck } from './predicate-check.js';
import type { Extraction } from './extraction.js';
import type { ConstraintExtractor } from './extractor.js';
import { Memo } from './memo.js';
import type { Translation } from './translation.js';

/** A constraint deeper than this is extracted only a few times, however often it is used. */
const SHALLOW = 3;

/** Where a constraint has been posted: under `guard`, which later uses may imply if it `isShared`. */
interface Posting {
  readonly guard: Literal;
  readonly isShared: boolean;
}

/** Extracts constraints: enforced, half reified (Feydy, Somogyi and Stuckey, CP 2011) or reified. */
export class Conditions {
  private readonly translation: Translation;
  private readonly extraction: Extraction;
  private readonly literals: Memo<Constraint, Literal>;
  private readonly enforced: Memo<Constraint, Posting>;
  private readonly forbidden: Memo<Constraint, Posting>;

  constructor(translation: Translation, extraction: Extraction) {
    this.translation = translation;
    this.extraction = extraction;
    this.literals = new Memo(translation.engine.history);
    this.enforced = new Memo(translation.engine.history);
    this.forbidden = new Memo(translation.engine.history);
  }

  isKnown(constraint: Constraint): boolean {
    return this.literals.has(constraint);
  }

  /** Enforces `guard → (constraint is truth)`. */
  post(constraint: Constraint, truth: boolean, guard: Literal): void {
    const { store } = this.extraction;
    const { nesting } = this.translation;
    if (store.isFalse(guard)) return requireLogical(constraint);
    nesting.enter(constraint);
    const known = this.lookUp(constraint);
    if (known !== undefined) {
      store.addClause([opposite(guard), truth ? known : opposite(known)]);
    } else if (constraint.depth <= SHALLOW) {
      this.postAnew(constraint, truth, guard);
    } else {
      this.postDeep(constraint, truth, guard);
    }
    nesting.leave();
  }

  /** A literal for the constraint that is at hand, or costs no new constraints. */
  existingLiteral(constraint: Constraint): Literal | undefined {
    const known = this.lookUp(constraint);
    if (known !== undefined || constraint.partial) return known;
    this.translation.nesting.enter(constraint);
    const literal =
      this.lookUp(constraint) ??
      this.extractorOf(constraint).literal?.(this.extraction, constraint.args);
    this.translation.nesting.leave();
    if (literal !== undefined && !Number.isInteger(literal)) {
      throw new SolverError(
        `"literal" of "${constraint.kind.name}" must return a literal or nothing`,
      );
    }
    return literal;
  }

  literal(constraint: Constraint): Literal {
    let literal = this.existingLiteral(constraint);
    if (literal === undefined) {
      literal = this.extraction.store.newLiteral();
      this.equate(constraint, literal);
    } else if (constraint.depth > 2) {
      this.literals.set(constraint, literal);
    }
    return literal;
  }

  /** Enforces `literal ⇔ constraint`. */
  equate(constraint: Constraint, literal: Literal): void {
    this.post(constraint, true, literal);
    this.post(constraint, false, opposite(literal));
    if (!isVariable(constraint)) this.literals.set(constraint, literal);
  }

  private lookUp(constraint: Constraint): Literal | undefined {
    if (constraint.depth > 0) return this.literals.get(constraint);
    const binding = this.translation.bindingOf(constraint as unknown as IntVar);
    return typeof binding === 'number' ? binding : binding.atLeast(1);
  }

  /** A second use gets a guard that all later ones share, or shared operands would blow up. */
  private postDeep(constraint: Constraint, truth: boolean, guard: Literal): void {
    const { store } = this.extraction;
    const postings = truth ? this.enforced : this.forbidden;
    let posting = postings.get(constraint);
    if (posting === undefined) {
      this.postAnew(constraint, truth, guard);
      postings.set(constraint, { guard, isShared: false });
      return;
    }
    if (!store.isTrue(guard)) requireLogical(constraint);
    if (posting.guard === guard || store.isTrue(posting.guard)) return;
    if (!posting.isShared || store.isTrue(guard)) {
      posting = { guard: store.isTrue(guard) ? TRUE : store.newLiteral(), isShared: true };
      this.postAnew(constraint, truth, posting.guard);
      postings.set(constraint, posting);
    }
    store.addClause([opposite(guard), posting.guard]);
  }

  private postAnew(constraint: Constraint, truth: boolean, guard: Literal): void {
    const { store } = this.extraction;
    const { definedness } = this.translation;
    if (!constraint.partial) {
      this.postDefined(constraint, truth, guard);
    } else if (!truth) {
      const defined = definedness.ofOperands(constraint);
      this.postDefined(constraint, false, conjunction(store, [guard, defined]));
    } else {
      if (store.isTrue(guard)) definedness.require(operandsOf(constraint));
      else store.addClause([opposite(guard), definedness.ofOperands(constraint)]);
      this.postDefined(constraint, true, guard);
    }
  }

  private postDefined(constraint: Constraint, truth: boolean, given: Literal): void {
    const { extraction } = this;
    const { args } = constraint;
    const { name } = constraint.kind;
    const guard = extraction.store.isTrue(given) ? TRUE : given;
    const isPlain = truth && guard === TRUE;
    const extractor = this.extractorOf(constraint);
    const level = this.translation.filterLevelOf(constraint, extractor);
    if (!isPlain) requireLogical(constraint);

    if (isPlain && extractor.post !== undefined) {
      requireFinished(extractor.post(extraction, args, level), '"post"', name);
    } else if (truth && extractor.postIf !== undefined) {
      requireFinished(extractor.postIf(extraction, args, guard, level), '"postIf"', name);
    } else if (!truth && extractor.postNotIf !== undefined) {
      requireFinished(extractor.postNotIf(extraction, args, guard, level), '"postNotIf"', name);
    } else if (extractor.decompose !== undefined) {
      const equivalent = extractor.decompose(args);
      if (!(equivalent instanceof Constraint)) {
        throw new SolverError(`"decompose" of "${name}" must return a constraint`);
      }
      this.post(equivalent, truth, guard);
    } else {
      extraction.store.post(new PredicateCheck(extraction, constraint, truth, guard));
    }
  }

  private extractorOf(constraint: Constraint): ConstraintExtractor<unknown> {
    return this.translation.extractors.get(constraint.kind) as ConstraintExtractor<unknown>;
  }
}

function requireLogical({ kind }: Constraint): void {
  if ((kind as ConstraintKind).logical === false) {
    throw new SolverError(
      `"${kind.name}" cannot be used under a logical operator or as an expression`,
    );
  }
}
