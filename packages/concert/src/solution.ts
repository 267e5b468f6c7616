import { inUnits } from './algebra/decimals.js';
import { ModelError, describe } from './errors.js';
import { evaluateAt } from './evaluation.js';
import { IntExpr, type Operand } from './expression.js';
import type { ValueOf } from './kind.js';
import type { Model, Objective } from './model.js';
import { variablesOf } from './traversal.js';
import type { IntVar } from './variable.js';

/** A value for each variable that the model had when the solution was made. It never changes. */
export class Solution {
  readonly model: Model;
  private readonly assignment: Int32Array;
  private readonly objectives: readonly Objective[];
  private readonly evaluate: ValueOf;

  /** `values[i]` is the value of `model.variables[i]`. `violations` tells whether they are feasible. */
  constructor(model: Model, values: ArrayLike<number>) {
    if (values.length !== model.variables.length) {
      throw new ModelError(
        `Solution: got ${values.length} values for ${model.variables.length} variables`,
      );
    }
    this.model = model;
    this.assignment = new Int32Array(values);
    for (let i = 0; i < values.length; i++) {
      if (this.assignment[i] !== values[i]) {
        throw new ModelError(
          `Solution: values[${i}] is ${describe(values[i])}, not a 32-bit integer`,
        );
      }
    }
    this.objectives = model.objectives;
    this.evaluate = evaluateAt(this.assignment, true, model);
  }

  /** The value of the first objective, if the model had one. */
  get objective(): number | undefined {
    return this.objectives.length === 0 ? undefined : this.valueOfObjective(this.objectives[0]);
  }

  /** The value of each objective, most important first. */
  get objectiveValues(): number[] {
    return this.objectives.map(this.valueOfObjective, this);
  }

  /** The value of any expression over the model's variables; a constraint gives 0 or 1. */
  value(operand: Operand): number {
    if (Number.isFinite(operand)) return operand as number;
    this.requireCovered(operand);
    const value = this.evaluate(operand);
    if (!Number.isNaN(value)) return value;
    throw new ModelError(`value: "${operand.toString()}" is undefined in this solution`);
  }

  values(operands: readonly Operand[]): number[] {
    return operands.map((operand: Operand): number => this.value(operand));
  }

  /** The values of the variables, by index. */
  toArray(): number[] {
    return Array.from(this.assignment);
  }

  /**
   * What this solution breaks in the model as it now stands: variables with no value in their domain,
   * false constraints and undefined objectives. It is empty for a feasible solution.
   */
  violations(): IntExpr[] {
    const broken: IntExpr[] = [];
    for (const variable of this.model.variables) {
      if (!variable.domain.has(this.assignment[variable.index])) broken.push(variable);
    }
    if (this.assignment.length < this.model.variables.length) return broken;
    const evaluate = evaluateAt(this.assignment, false, this.model);
    for (const constraint of this.model.constraints) {
      if (evaluate(constraint) !== 1) broken.push(constraint);
    }
    for (const { expression } of this.model.objectives) {
      if (Number.isNaN(evaluate(expression))) broken.push(expression);
    }
    return broken;
  }

  private valueOfObjective({ expression, places }: Objective): number {
    return inUnits(this.value(expression), places);
  }

  private requireCovered(expression: Operand): asserts expression is IntExpr {
    if (!(expression instanceof IntExpr)) {
      throw new ModelError(
        `value: expected an expression or integer, but got ${describe(expression)}`,
      );
    }
    if (expression.model !== undefined && expression.model !== this.model) {
      throw new ModelError(`value: "${expression.toString()}" belongs to another model`);
    }
    if (this.assignment.length === this.model.variables.length) return;
    const late = variablesOf([expression]).find(
      (variable: IntVar): boolean => variable.index >= this.assignment.length,
    );
    if (late !== undefined) {
      throw new ModelError(`value: "${late.toString()}" was made after this solution`);
    }
  }
}
