import {
  type Constraint,
  Domain,
  type IntVar,
  type Kind,
  MAX_VALUE,
  MIN_VALUE,
  Model,
  ModelError,
  type Range,
  isVariable,
  variablesOf,
} from '@tutti-cp/concert';
import type { FilterLevel, SolveResult } from '@tutti-cp/solver';
import { FALSE, TRUE, arrayOf, intSet, varBool, varInt } from '../builtins/builtin.js';
import { Catalogue } from '../builtins/index.js';
import { FlatZincError } from '../errors.js';
import type { AnySolver, FlatZinc, Output } from '../flatzinc.js';
import { Floats, known } from './floats.js';
import { OpenVariables } from './open-variables.js';
import { SearchAnnotations } from './search.js';
import { type Annotation, FloatSet, FloatVar, type Value, isArray, isFloat } from '../value.js';

/** The type of a variable: an integer may have a domain. */
export type VariableType = 'bool' | 'int' | 'set' | Domain | FloatSet;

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
  private readonly open: OpenVariables = new OpenVariables(this.model);
  private readonly floats: Floats = new Floats();
  private readonly outputs: Output[] = [];
  private readonly filterLevels: Map<Constraint, FilterLevel> = new Map();

  private readonly catalogue: Catalogue;

  /** The kinds are predicates too. */
  constructor(kinds: readonly Kind[]) {
    this.catalogue = new Catalogue(kinds);
  }

  /** A new variable; or, for one that is assigned, its value. */
  variable(name: Identifier, type: VariableType, assigned: Value | undefined): Value {
    if (type instanceof FloatSet) return this.floats.variable(name.text, type, assigned);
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
    if (typeof operand !== 'number') this.add(operand.in(type), [assigned]);
    else if (!type.has(operand)) this.model.add(FALSE);
    return assigned;
  }

  constraint(
    name: string,
    args: readonly Value[],
    annotations: readonly Annotation[],
    line: number,
  ): void {
    if (this.catalogue.formsOf(name).length === 0 && name.includes('float'))
      return this.floats.constraint(name, args, line);
    const builtin = this.catalogue.find(name, args.length);
    let constraint: Constraint;
    try {
      constraint = builtin.build(args);
    } catch (error) {
      const isFault = error instanceof FlatZincError || error instanceof ModelError;
      throw isFault ? new FlatZincError(`${name}: ${error.message}`) : error;
    }
    if (constraint === TRUE) return;
    if (constraint !== FALSE && !isVariable(constraint))
      constraint.setName(`${name} on line ${line}`);
    this.add(constraint, args);
    for (let i = 0; i < annotations.length; i++) {
      const level = FILTER_LEVELS.get(annotations[i].name);
      if (level !== undefined) this.filterLevels.set(constraint, level);
    }
  }

  /** Has solutions show the value. `indexSets` is the argument of `output_array`, if there is one. */
  output(name: string, value: Value, indexSets: Value | undefined): void {
    if (!isArray(value)) {
      const operand = isFloat(value) ? 0 : varInt(value);
      if (isVariable(operand) && operand.getName() === '') operand.setName(name);
      this.outputs.push({ name, value, dimensions: undefined });
      return;
    }
    for (const [i, each] of value.entries()) {
      if (each instanceof FloatVar && each.isIntroduced) each.name = `${name}[${i + 1}]`;
      if (!isFloat(each)) varInt(each);
    }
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
    const { model, filterLevels } = this;
    for (const constraint of this.floats.settle()) this.add(constraint, variablesOf([constraint]));
    const goal = objective !== undefined && isFloat(objective) ? known(objective) : undefined;
    if (method !== 'satisfy') {
      if (objective === undefined) throw new FlatZincError(`there is no objective to ${method}`);
      model[method](goal?.numerator ?? varInt(objective));
    }
    const { substitution, cuts } = this.open.settle();
    const warnings = new Set<string>();
    if (goal !== undefined && method !== 'satisfy') {
      const { denominator } = goal;
      if (1e9 % denominator === 0 && cuts === undefined)
        model[method](model.objectives[0].expression.times(1 / denominator));
      else if (denominator > 1)
        warnings.add(
          `the objective, its bound and the gap are counted in units of 1/${denominator}`,
        );
    }
    const search = new SearchAnnotations(model, substitution, warnings);
    search.add(annotations);
    return {
      model,
      outputs: this.outputs.map((output: Output): Output => ({
        ...output,
        value: substitution.apply(output.value),
      })),
      goal: search.goal,
      restarts: search.restarts,
      hint: search.hint.size === 0 ? undefined : search.hint,
      warnings: [...warnings],
      isExact: cuts === undefined,
      configure(solver: AnySolver): void {
        for (const [given, level] of filterLevels) {
          const constraint = substitution.apply(given);
          if (model.constraints.has(constraint)) solver.setFilterLevel(constraint, level);
        }
      },
      conclude: (result: SolveResult, enumerates: boolean = false): SolveResult =>
        cuts?.conclude(result, enumerates) ?? result,
    };
  }

  private add(constraint: Constraint, args: readonly Value[]): void {
    this.model.add(constraint);
    this.open.note(constraint, args);
  }

  private newVariable(name: Identifier, type: 'bool' | 'int' | Domain): IntVar {
    const { model } = this;
    if (type === 'bool') return model.boolVar();
    if (type === 'int') return this.open.declare(name.text, undefined);
    if (type.min < MIN_VALUE || type.max > MAX_VALUE) return this.open.declare(name.text, type);
    if (type.ranges.length > 0) return model.intVar(type);
    // An empty domain is valid FlatZinc, with no solution.
    model.add(FALSE);
    return model.intVar(0, 0);
  }
}
