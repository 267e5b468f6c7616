import {
  type Constraint,
  Domain,
  type IntVar,
  Model,
  ModelError,
  type Range,
  isVariable,
} from '@tutti-cp/concert';
import type { FilterLevel, SolveResult } from '@tutti-cp/solver';
import { FALSE, TRUE, arrayOf, intSet, varBool, varInt } from '../builtins/builtin.js';
import { findBuiltin } from '../builtins/index.js';
import { FlatZincError } from '../errors.js';
import type { AnySolver, FlatZinc, Output } from '../flatzinc.js';
import { RangeLimit } from './range-limit.js';
import { SearchAnnotations } from './search.js';
import { type Annotation, type Value, isArray } from './value.js';

/** The type of a variable: an integer may have a domain. */
export type VariableType = 'bool' | 'int' | 'float' | 'set' | Domain;

export type Method = 'satisfy' | 'minimize' | 'maximize';

/** An identifier. Its text is made only on demand, since most never need one. */
export interface Identifier {
  readonly text: string;
}

const FILTER_LEVELS: ReadonlyMap<string, FilterLevel> = new Map([
  ['value_propagation', 'low'],
  ['bounds', 'medium'],
  ['bounds_propagation', 'medium'],
  ['boundsZ', 'medium'],
  ['boundsR', 'medium'],
  ['boundsD', 'medium'],
  ['domain', 'extended'],
  ['domain_propagation', 'extended'],
]);

/** Builds a model from FlatZinc items, whichever syntax they come in. */
export class Translator {
  private readonly model: Model = new Model();
  private readonly rangeLimit: RangeLimit = new RangeLimit(this.model);
  private readonly outputs: Output[] = [];
  private readonly filterLevels: Map<Constraint, FilterLevel> = new Map();

  /** A new variable; or, for one that is assigned, its value. */
  variable(name: Identifier, type: VariableType, assigned: Value | undefined): Value {
    if (type === 'float') {
      throw new FlatZincError(
        `"${name.text}" is a float variable, but Tutti has only integers and Booleans`,
      );
    }
    if (type === 'set') {
      throw new FlatZincError(
        `"${name.text}" is a set variable: compile the model with "minizinc --solver tutti", which turns sets into Booleans`,
      );
    }
    if (assigned === undefined) return this.newVariable(name, type);

    if (type === 'bool') {
      varBool(assigned);
      return assigned;
    }
    const operand = varInt(assigned);
    if (type === 'int') return assigned;
    if (typeof operand !== 'number') this.model.add(operand.in(type));
    else if (!type.has(operand)) this.model.add(FALSE);
    return assigned;
  }

  constraint(name: string, args: readonly Value[], annotations: readonly Annotation[]): void {
    const builtin = findBuiltin(name, args.length);
    let constraint: Constraint;
    try {
      constraint = builtin.build(args);
    } catch (error) {
      const isFault = error instanceof FlatZincError || error instanceof ModelError;
      throw isFault ? new FlatZincError(`${name}: ${error.message}`) : error;
    }
    if (constraint === TRUE) return;
    if (constraint !== FALSE && !isVariable(constraint)) constraint.setName(name);
    this.model.add(constraint);
    for (let i = 0; i < annotations.length; i++) {
      const level = FILTER_LEVELS.get(annotations[i].name);
      if (level !== undefined) this.filterLevels.set(constraint, level);
    }
  }

  /** Has solutions show the value. `indexSets` is the argument of `output_array`, if there is one. */
  output(name: string, value: Value, indexSets: Value | undefined): void {
    if (!isArray(value)) {
      const operand = varInt(value);
      if (isVariable(operand) && operand.getName() === '') operand.setName(name);
      this.outputs.push({ name, value, dimensions: undefined });
      return;
    }
    value.forEach(varInt);
    const sets =
      indexSets === undefined ? [Domain.range(1, value.length)] : arrayOf(intSet)(indexSets);
    const size = sets.reduce((product: number, set: Domain): number => product * set.size, 1);
    if (size !== value.length || sets.length === 0) {
      throw new FlatZincError(
        `output_array does not fit the ${value.length} elements of "${name}"`,
      );
    }
    const dimensions = sets.map((set: Domain): Range =>
      set.size === 0 ? [1, 0] : [set.min, set.max],
    );
    this.outputs.push({ name, value, dimensions });
  }

  /** Takes the solve item, which is the last. */
  finish(method: Method, objective: Value | undefined, annotations: readonly Value[]): FlatZinc {
    const { model, rangeLimit, filterLevels } = this;
    if (method !== 'satisfy') {
      if (objective === undefined) throw new FlatZincError(`there is no objective to ${method}`);
      model[method](varInt(objective));
    }
    const warnings = new Set<string>();
    const search = new SearchAnnotations(model, warnings);
    search.add(annotations);
    if (rangeLimit.warning !== undefined) warnings.add(rangeLimit.warning);
    return {
      model,
      outputs: this.outputs,
      goal: search.goal,
      hint: search.hint.size === 0 ? undefined : search.hint,
      warnings: [...warnings],
      isExact: rangeLimit.isExact,
      configure(solver: AnySolver): void {
        for (const [constraint, level] of filterLevels) solver.setFilterLevel(constraint, level);
      },
      conclude: (result: SolveResult): SolveResult => rangeLimit.conclude(result),
    };
  }

  private newVariable(name: Identifier, type: 'bool' | 'int' | Domain): IntVar {
    const { model } = this;
    if (type === 'bool') return model.boolVar();
    if (type === 'int') return model.intVar();
    if (RangeLimit.exceeds(type)) return this.rangeLimit.declare(name.text, type);
    if (type.ranges.length > 0) return model.intVar(type);
    // An empty domain is valid FlatZinc, with no solution.
    model.add(FALSE);
    return model.intVar(0, 0);
  }
}
