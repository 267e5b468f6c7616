import { Domain, MAX_VALUE, MIN_VALUE } from './domain.js';
import { ModelError, ORIGIN, describe } from './errors.js';
import { Constraint, IntExpr, type Operand, provideKinds } from './expression.js';
import type { ConstraintKind } from './kind.js';
import * as arithmetic from './algebra/arithmetic.js';
import { decimal, provideDecimals } from './algebra/decimals.js';
import * as logic from './algebra/logic.js';
import { type Occurrence, Occurrences } from './occurrences.js';
import { constant } from './operators.js';
import { MAX_MEMBERS, MAX_SIZE, UNIT, requireAtMost, requireSize } from './size.js';
import { BoolVar, IntVar } from './variable.js';

provideKinds(arithmetic, logic);
provideDecimals();

/** An expression to make as small, or as large, as possible. */
export interface Objective {
  readonly sense: 'minimize' | 'maximize';
  readonly expression: IntExpr;
  /** For one with decimals: `expression` is a whole number of the last of this many places. */
  readonly places?: number;
}

const ZERO_OR_ONE: Domain = Domain.range(0, 1);

/** Variables, constraints and objectives. A model holds no solver state, and may change freely. */
export class Model {
  /** Plain data, with expressions of the model, that is saved with it and means nothing to a solver. */
  readonly notes: Record<string, unknown> = {};
  private readonly variableList: IntVar[] = [];
  private readonly constraintSet: Set<Constraint> = new Set();
  private objectiveList: readonly Objective[] = [];
  private readonly watched: Occurrences = new Occurrences(this);
  private removalCount: number = 0;
  private changeCount: number = 0;
  private weight: number = 0;

  /** @internal As for an expression. */
  get origin(): string {
    return ORIGIN;
  }

  /** Every variable, in order of creation. */
  get variables(): readonly IntVar[] {
    return this.variableList;
  }

  /** The constraints, in the order they were added. */
  get constraints(): ReadonlySet<Constraint> {
    return this.constraintSet;
  }

  /** The objectives, most important first. */
  get objectives(): readonly Objective[] {
    return this.objectiveList;
  }

  /**
   * The number of variables, and of nodes in the constraints and objectives, where 16 members of lists
   * count as one more. A shared node counts at most once. A change that would take it past `MAX_SIZE`
   * is refused.
   */
  get size(): number {
    return Math.ceil(this.weight / UNIT);
  }

  /** Goes up with every change to the model. */
  get revision(): number {
    return this.changeCount;
  }

  /**
   * Goes up with every removed constraint, and when `occurrences` has a new answer. While it stays,
   * all that was deduced remains true.
   */
  get removals(): number {
    return this.removalCount;
  }

  /** The constraints of a kind anywhere in the model, under operators and in objectives too. */
  occurrences<Args>(kind: ConstraintKind<Args>): readonly Occurrence<Args>[] {
    return this.watched.of(kind);
  }

  /** Does the work of `occurrences` in steps, and yields the nodes that each has visited. */
  findOccurrences<Args>(kind: ConstraintKind<Args>): Generator<number, void, void> {
    return this.watched.find(kind);
  }

  /** A variable from `min` to `max`; without them, over the whole range. */
  intVar(min?: number, max?: number, name?: string): IntVar;
  /** A variable over the given values. */
  intVar(values: Domain | Iterable<number>, name?: string): IntVar;
  intVar(first?: number | Iterable<number>, second?: number | string, third?: string): IntVar {
    const [domain, name] = readDomain('intVar', first, second, third);
    return this.declare(new IntVar(this, this.variableList.length, domain), name);
  }

  /** `count` variables from `min` to `max`, named `name[0]`, `name[1]` and so on. */
  intVars(count: number, min?: number, max?: number, name?: string): IntVar[];
  /** `count` variables over the given values. */
  intVars(count: number, values: Domain | Iterable<number>, name?: string): IntVar[];
  intVars(
    count: number,
    first?: number | Iterable<number>,
    second?: number | string,
    third?: string,
  ): IntVar[] {
    const [domain, name] = readDomain('intVars', first, second, third);
    return this.repeat('intVars', count, name, (each?: string): IntVar =>
      this.intVar(domain, each),
    );
  }

  boolVar(name?: string): BoolVar {
    return this.declare(new BoolVar(this, this.variableList.length, ZERO_OR_ONE), name);
  }

  boolVars(count: number, name?: string): BoolVar[] {
    return this.repeat('boolVars', count, name, (each?: string): BoolVar => this.boolVar(each));
  }

  /** Adds constraints, or arrays of them. If one is refused, none is added. */
  add(...constraints: (Constraint | readonly Constraint[])[]): this {
    const added = this.ownConstraints('add', constraints);
    this.requireRoom(added);
    for (const constraint of added) {
      if (this.constraintSet.has(constraint)) continue;
      constraint.claimWeight();
      this.weight += constraint.weight;
      this.constraintSet.add(constraint);
      this.changeCount++;
      if (this.watched.forgetIfMentioned(constraint)) this.removalCount++;
    }
    return this;
  }

  /** Removes constraints that were added. If one was not, none is removed. */
  remove(...constraints: (Constraint | readonly Constraint[])[]): this {
    const removed = this.ownConstraints('remove', constraints);
    for (const constraint of removed) {
      if (!this.constraintSet.has(constraint)) {
        throw new ModelError(`remove: the model has no such constraint "${constraint.toString()}"`);
      }
    }
    for (const constraint of removed)
      if (this.constraintSet.delete(constraint)) this.weight -= constraint.weight;
    if (removed.length > 0) this.watched.forget();
    this.removalCount += removed.length;
    this.changeCount += removed.length;
    return this;
  }

  /** Sets the objective, in place of any earlier ones. */
  minimize(expression: Operand): this {
    return this.setObjectives([this.objective('minimize', expression)]);
  }

  /** Sets the objective, in place of any earlier ones. */
  maximize(expression: Operand): this {
    return this.setObjectives([this.objective('maximize', expression)]);
  }

  /** Adds an objective that breaks the ties of the earlier ones. */
  thenMinimize(expression: Operand): this {
    return this.setObjectives([...this.objectiveList, this.objective('minimize', expression)]);
  }

  /** Adds an objective that breaks the ties of the earlier ones. */
  thenMaximize(expression: Operand): this {
    return this.setObjectives([...this.objectiveList, this.objective('maximize', expression)]);
  }

  clearObjectives(): this {
    return this.setObjectives([]);
  }

  private setObjectives(objectives: readonly Objective[]): this {
    const weight = this.weight + weightOf(objectives) - weightOf(this.objectiveList);
    requireSize('the objective', weight);
    this.weight = weight;
    for (const { expression } of [...this.objectiveList, ...objectives]) {
      if (this.watched.forgetIfMentioned(expression)) this.removalCount++;
    }
    this.objectiveList = objectives;
    this.changeCount++;
    return this;
  }

  private objective(sense: Objective['sense'], operand: Operand): Objective {
    const expression = Number.isFinite(operand) ? constant(operand as number) : operand;
    if (!(expression instanceof IntExpr)) {
      throw new ModelError(`${sense}: expected an expression, but got ${describe(operand)}`);
    }
    this.requireOwn(sense, expression);
    if (!decimal.matches(expression)) return { sense, expression };
    return { sense, expression: expression.args.term as IntExpr, places: expression.args.places };
  }

  private declare<Made extends IntVar>(variable: Made, name: string | undefined): Made {
    if (name !== undefined) variable.setName(name);
    requireSize('a new variable', this.weight + UNIT);
    this.weight += UNIT;
    this.variableList.push(variable);
    this.changeCount++;
    return variable;
  }

  private repeat<Made>(
    caller: string,
    count: number,
    name: string | undefined,
    make: (name?: string) => Made,
  ): Made[] {
    if (!Number.isInteger(count) || count < 0) {
      throw new ModelError(
        `${caller}: the count must be a whole number, but is ${describe(count)}`,
      );
    }
    requireSize(caller, this.weight + count * UNIT);
    return Array.from({ length: count }, (_: unknown, i: number): Made =>
      make(name === undefined ? undefined : `${name}[${i}]`),
    );
  }

  private requireRoom(added: readonly Constraint[]): void {
    let { weight } = this;
    let count = this.constraintSet.size;
    for (const constraint of added) {
      weight += constraint.weight;
      if (++count <= MAX_MEMBERS && weight <= MAX_SIZE * UNIT) continue;
      const subject = `add "${constraint.toString()}"`;
      requireSize(subject, weight);
      requireAtMost(subject, count, MAX_MEMBERS, 'constraints');
    }
  }

  private ownConstraints(
    caller: string,
    given: (Constraint | readonly Constraint[])[],
  ): Constraint[] {
    const constraints = given.some(Array.isArray) ? given.flat() : (given as Constraint[]);
    for (const constraint of constraints) {
      if (!(constraint instanceof Constraint)) {
        const got =
          (constraint as unknown) instanceof IntExpr
            ? 'an integer expression'
            : describe(constraint);
        throw new ModelError(`${caller}: expected a constraint, but got ${got}`);
      }
      this.requireOwn(caller, constraint);
    }
    return constraints;
  }

  private requireOwn(caller: string, expression: IntExpr): void {
    if (expression.model !== undefined && expression.model !== this) {
      throw new ModelError(`${caller}: "${expression.toString()}" belongs to another model`);
    }
  }
}

/** Sorts out the two forms `(min, max, name)` and `(values, name)`. */
function readDomain(
  caller: string,
  first: number | Iterable<number> | undefined,
  second: number | string | undefined,
  third: string | undefined,
): [Domain, string | undefined] {
  const hasValues = typeof first === 'object' && first !== null && Symbol.iterator in first;
  const name = hasValues ? (second as string | undefined) : third;
  const refuse = (fault: string): ModelError =>
    new ModelError(`${caller}${name === undefined ? '' : ` "${name}"`}: ${fault}`);

  let domain: Domain;
  try {
    if (hasValues) domain = first instanceof Domain ? first : Domain.of(first);
    else domain = Domain.range((first ?? MIN_VALUE) as number, (second ?? MAX_VALUE) as number);
  } catch (error) {
    throw error instanceof ModelError ? refuse(error.message) : error;
  }
  if (domain.ranges.length === 0) {
    throw refuse(hasValues ? 'the domain is empty' : `the domain ${first}..${second} is empty`);
  }
  if (domain.min < MIN_VALUE || domain.max > MAX_VALUE) {
    throw refuse(`the domain ${domain.min}..${domain.max} goes beyond ±${MAX_VALUE}`);
  }
  return [domain, name];
}

function weightOf(objectives: readonly Objective[]): number {
  return objectives.reduce(
    (total: number, { expression }: Objective): number => total + expression.weight,
    0,
  );
}
