import type { Constraint, IntExpr } from '../expression.js';
import type { Model } from '../model.js';
import { type IntVar, isVariable } from '../variable.js';
import { LinearForm } from './linear-form.js';
import type { Row } from './rows.js';
import { type Statements, scopeOf } from './statements.js';
import type { Work } from './work.js';

/**
 * What follows from the values of some decision variables without any search: the variables that
 * equations define, and the constraints that can then be evaluated.
 */
export class Definitions {
  readonly model: Model;
  readonly statements: Statements;
  readonly decisions: ReadonlySet<IntVar>;
  /** Each defined variable with its meaning, after those that the meaning refers to. */
  readonly meanings: Map<IntVar, LinearForm> = new Map();
  /** The equations that gave the meanings, each with its variable. */
  readonly defining: Map<Constraint, IntVar> = new Map();

  private constructor(model: Model, statements: Statements, decisions: readonly IntVar[]) {
    this.model = model;
    this.statements = statements;
    this.decisions = new Set(decisions);
  }

  static *of(
    model: Model,
    statements: Statements,
    decisions: readonly IntVar[],
  ): Work<Definitions> {
    const definitions = new Definitions(model, statements, decisions);
    yield* definitions.solveEquations();
    return definitions;
  }

  readonly isKnown = (variable: IntVar): boolean =>
    this.decisions.has(variable) || this.meanings.has(variable);

  *determines(expression: IntExpr): Work<boolean> {
    return (yield* scopeOf(expression))?.every(this.isKnown) === true;
  }

  /** The constraints over known variables, besides the definitions; and whether no others are left. */
  *sortConstraints(): Work<{ checkable: Constraint[]; isComplete: boolean }> {
    const checkable: Constraint[] = [];
    let isComplete = this.model.variables.every(this.isKnown);
    for (const constraint of this.statements.conjuncts) {
      if (this.defining.has(constraint)) continue;
      if (yield* this.determines(constraint)) checkable.push(constraint);
      else isComplete = false;
    }
    return { checkable, isComplete };
  }

  /** Solves each equation once it has one unknown left. */
  private *solveEquations(): Work {
    const { statements, meanings, isKnown } = this;
    const scopeOfRow = (row: Row): readonly IntVar[] => statements.scopes.get(row) ?? [];
    const ready = [...statements.unary];
    const missing = new Map<Row, number>();
    function* learn(variable: IntVar): Work {
      for (const row of statements.equationsOn(variable)) {
        missing.set(row, (missing.get(row) ?? scopeOfRow(row).length) - 1);
        if (missing.get(row) === 1) ready.push(row);
        yield 2;
      }
    }
    for (const variable of statements.fixed) {
      if (!isKnown(variable)) meanings.set(variable, LinearForm.of(variable.domain.min));
    }
    for (const variable of [...this.decisions, ...meanings.keys()]) yield* learn(variable);
    for (const row of ready) {
      const variable = scopeOfRow(row).find((each: IntVar): boolean => !isKnown(each));
      const meaning = variable && (yield* solveFor(variable, row.form));
      if (variable === undefined || meaning === undefined) continue;
      meanings.set(variable, meaning);
      this.defining.set(row.source, variable);
      yield* learn(variable);
    }
  }
}

/** What the variable is where the form is 0, if it occurs only once and without a multiple. */
function* solveFor(variable: IntVar, form: LinearForm): Work<LinearForm | undefined> {
  const factor = form.terms.get(variable) ?? 0;
  if (Math.abs(factor) !== 1) return undefined;
  for (const term of form.terms.keys()) {
    if (!isVariable(term) && (yield* scopeOf(term))?.includes(variable)) return undefined;
  }
  yield 8 * form.terms.size;
  return LinearForm.of(variable).add(-factor, form);
}
