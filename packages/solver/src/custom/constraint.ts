import { type Literal, opposite } from '../engine/literal.js';
import { SolverError } from '../errors.js';
import type { SolverContext } from './context.js';
import { Demon, type DemonAction, type DemonPriority } from './demon.js';
import type { Explanation } from './explanation.js';
import { Host } from './host.js';
import { requireFinished } from '../engine/returned.js';

/**
 * A constraint written with demons, in the manner of ILOG Solver. It needs `post` and `propagate`,
 * and under a logical operator also `isViolated` and `makeOpposite`.
 *
 * It works under learning as it is: the reason for each change is the domains of all the variables
 * that it has touched. `explain` can give a better one.
 */
export abstract class SolverConstraint extends Demon {
  /** No `slow` constraint propagates while a `normal` one is waiting. */
  readonly priority: 'normal' | 'slow' = 'normal';
  /** True if it depends on more than its `SolverVar`s and its own state. This turns learning off. */
  readonly readsOutsideScope: boolean = false;
  /** @internal Present while it is added. */
  host: Host | undefined = undefined;
  /** @internal True to be woken by whatever it has read. */
  readonly followsReads: boolean = false;
  private attachment: unknown = undefined;

  constructor(context: SolverContext) {
    super(context, undefined, undefined);
  }

  /** Attaches demons, or the constraint itself, to variables. `propagate` then runs once. */
  abstract post(): void;

  /** Narrows domains. With all its variables fixed it must fail unless the constraint holds. */
  abstract propagate(): boolean | void;

  /** True only if the constraint cannot hold; with all its variables fixed, exactly then. */
  isViolated?(): boolean;

  makeOpposite?(): SolverConstraint;

  /** Gives conditions that held before the change with this hint, and that imply it. */
  explain?(why: Explanation, hint: number): void;

  /** True if it holds whatever happens below this node. False can also mean that this is not known. */
  isTrue(): boolean {
    // That it was added is no ground for another constraint, whose reasons speak only of domains.
    const isAdded = this.host !== undefined && this.context.host === undefined;
    return isAdded || (this.makeOpposite !== undefined && violates(oppositeOf(this)));
  }

  /** True if it cannot hold below this node. */
  isFalse(): boolean {
    return violates(this);
  }

  override getConstraint(): SolverConstraint {
    return this;
  }

  /** The demon or constraint that added it; if there is none, the constraint itself. */
  getParentDemon(): Demon {
    return this.host?.parent ?? this;
  }

  /** The attached object, or null. */
  getObject(): unknown {
    return this.attachment ?? null;
  }

  /** Attaches an object, once. */
  setObject(object: unknown): this {
    if (object === null || object === undefined)
      throw new SolverError(`setObject: the object is ${object}`);
    if (this.attachment !== undefined)
      throw new SolverError(`setObject: "${this}" has an object already`);
    this.attachment = object;
    return this;
  }

  and(other: SolverConstraint): SolverConstraint {
    return new Conjunction(this.context, [this, other]);
  }

  or(other: SolverConstraint): SolverConstraint {
    return new Disjunction(this.context, [this, other]);
  }

  not(): SolverConstraint {
    return oppositeOf(requireLogical(this));
  }

  /** The name if there is one, else the class. */
  override toString(): string {
    return this.getName() || this.constructor.name;
  }

  /** Has `propagate` run once all waiting demons have. */
  push(): void {
    this.host?.push();
  }

  protected demon(action: DemonAction, priority?: DemonPriority): Demon {
    return new Demon(this.context, this, action, priority);
  }

  protected fail(hint: number = 0): false {
    return this.context.store.fail(hint);
  }
}

type Logical = SolverConstraint & Required<Pick<SolverConstraint, 'isViolated' | 'makeOpposite'>>;

function requireLogical(constraint: SolverConstraint): Logical {
  if (constraint.isViolated !== undefined && constraint.makeOpposite !== undefined)
    return constraint as Logical;
  throw new SolverError(
    `"${constraint}" needs isViolated and makeOpposite to stand under a logical operator`,
  );
}

function violates(constraint: SolverConstraint): boolean {
  return Boolean(requireFinished(constraint.isViolated?.(), '"isViolated"', constraint));
}

function oppositeOf(constraint: SolverConstraint): SolverConstraint {
  const made = constraint.makeOpposite?.();
  if (made instanceof SolverConstraint) return made;
  throw new SolverError(
    `"makeOpposite" of "${constraint}" must return a SolverConstraint, but returned ${String(made)}`,
  );
}

// The operators are here because they extend the class whose methods make them.

/** A constraint that watches others through their violation tests. */
abstract class Operator extends SolverConstraint {
  override readonly followsReads: boolean = true;
  protected readonly operands: readonly Logical[];

  constructor(context: SolverContext, operands: readonly SolverConstraint[]) {
    super(context);
    this.operands = operands.map(requireLogical);
  }

  post(): void {}

  protected opposites(): SolverConstraint[] {
    return this.operands.map(oppositeOf);
  }
}

class Conjunction extends Operator {
  propagate(): void {
    for (const operand of this.operands) this.context.add(operand);
  }

  override isViolated(): boolean {
    return this.operands.some(violates);
  }

  override makeOpposite(): SolverConstraint {
    return new Disjunction(this.context, this.opposites());
  }
}

class Disjunction extends Operator {
  propagate(): boolean {
    const possible = this.operands.filter((operand: Logical): boolean => !violates(operand));
    if (possible.length > 1) this.requireVerdict(possible);
    return possible.length === 1 ? this.context.add(possible[0]) : possible.length > 0;
  }

  /** Once all is fixed, only the tests say that an operand holds. One with no `return` must not. */
  private requireVerdict(possible: readonly Logical[]): void {
    const host = this.host as Host;
    const isSilent = (operand: Logical): boolean =>
      operand.isViolated() === undefined && !violates(oppositeOf(operand));
    // The tests of the opposites may read further variables.
    if (!host.isSettled || !possible.every(isSilent) || !host.isSettled) return;
    throw new SolverError(
      `"isViolated" of "${possible[0]}" must return true or false, but returned undefined`,
    );
  }

  override isViolated(): boolean {
    return this.operands.every(violates);
  }

  override makeOpposite(): SolverConstraint {
    return new Conjunction(this.context, this.opposites());
  }
}

/** `guard → constraint`. */
export class Implication extends Operator {
  private readonly guard: LiteralHolds;

  constructor(context: SolverContext, guard: Literal, constraint: SolverConstraint) {
    super(context, [constraint]);
    this.guard = new LiteralHolds(context, guard);
  }

  propagate(): boolean | void {
    const { guard, context } = this;
    const [constraint] = this.operands;
    if (guard.isViolated()) return;
    if (context.store.isTrue(guard.literal)) return Host.post(context, constraint, guard.literal);
    return !violates(constraint) || context.store.setFalse(guard.literal);
  }
}

/** A literal of the engine as a constraint. */
export class LiteralHolds extends SolverConstraint {
  readonly literal: Literal;

  constructor(context: SolverContext, literal: Literal) {
    super(context);
    this.literal = literal;
  }

  post(): void {}

  propagate(): boolean {
    return this.context.store.setTrue(this.literal);
  }

  override isViolated(): boolean {
    const { host, engine, store } = this.context;
    host?.include(engine.literals.variable(this.literal));
    return store.isFalse(this.literal);
  }

  override makeOpposite(): SolverConstraint {
    return new LiteralHolds(this.context, opposite(this.literal));
  }
}
