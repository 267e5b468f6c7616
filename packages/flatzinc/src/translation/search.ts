import { type IntVar, type Model, type Operand, isVariable, variablesOf } from '@tutti-cp/concert';
import {
  Goal,
  type Restarts,
  type ValueChoice,
  type VariableChoice,
  generate,
} from '@tutti-cp/solver';
import { int, ints, varInts } from '../builtins/builtin.js';
import { FlatZincError } from '../errors.js';
import type { Substitution } from './substitution.js';
import { Annotation, Real, type Value, describe, isArray } from '../value.js';

type ChoiceTable<Choice> = Readonly<Record<string, Choice>>;

const VARIABLE_CHOICES: ChoiceTable<VariableChoice> = {
  input_order: 'first',
  first_fail: 'smallestDomain',
  anti_first_fail: 'largestDomain',
  smallest: 'smallestMin',
  largest: 'largestMax',
  smallest_largest: 'smallestMax',
  largest_smallest: 'largestMin',
  // The order is static, so the variables are sorted beforehand.
  occurrence: 'first',
  most_constrained: 'mostConstrained',
  max_regret: 'maxRegret',
  dom_w_deg: 'domainOverWeight',
  impact: 'domainOverWeight',
  random_order: 'random',
};

const VALUE_CHOICES: ChoiceTable<ValueChoice> = {
  indomain: 'min',
  indomain_min: 'min',
  indomain_max: 'max',
  indomain_middle: 'middle',
  indomain_median: 'median',
  indomain_random: 'random',
  indomain_split: 'split',
  indomain_reverse_split: 'reverseSplit',
  indomain_split_random: 'splitRandom',
  indomain_interval: 'split',
  outdomain_min: 'excludeMin',
  outdomain_max: 'excludeMax',
  outdomain_median: 'split',
  outdomain_random: 'splitRandom',
};

/** For `relax_and_reconstruct`, where the model does not say when to restart. */
const USUAL_RESTARTS: Restarts = { schedule: 'luby', failures: 100 };

/** Collects the goals, restarts and hints of a solve item's annotations. */
export class SearchAnnotations {
  readonly hint: Map<IntVar, number> = new Map();
  restarts: Restarts | undefined = undefined;
  private readonly goals: Goal[] = [];
  private readonly model: Model;
  private readonly substitution: Substitution;
  private readonly warnings: Set<string>;
  private degrees: Uint32Array | undefined = undefined;

  constructor(model: Model, substitution: Substitution, warnings: Set<string>) {
    this.substitution = substitution;
    this.model = model;
    this.warnings = warnings;
  }

  get goal(): Goal | undefined {
    return this.goals.length <= 1 ? this.goals.at(0) : Goal.and(this.goals);
  }

  add(annotation: Value): void {
    if (isArray(annotation)) return annotation.forEach((each: Value): void => this.add(each));
    if (!(annotation instanceof Annotation)) {
      throw new FlatZincError(`expected a search annotation, but found ${describe(annotation)}`);
    }
    const { name, args } = annotation;
    if (name === 'seq_search' || name === 'warm_start_array') {
      this.add(args);
    } else if (name === 'int_search' || name === 'bool_search') {
      if (args.length < 3) throw new FlatZincError(`${name} needs variables and two choices`);
      this.addSearch(this.decisionsOf(args[0]), args[1], args[2]);
    } else if (/^restart_(constant|linear|geometric|luby)$/.test(name)) {
      const [base, scale]: readonly Value[] = args.length > 1 ? args : [1, args[0]];
      this.restarts = {
        ...this.restarts,
        schedule: name.slice('restart_'.length) as Restarts['schedule'],
        failures: Math.max(1, int(scale ?? annotation)),
        base: Math.max(1, base instanceof Real ? base.value : int(base)),
      };
    } else if (name === 'relax_and_reconstruct' && args.length > 1) {
      const keep = { variables: this.decisionsOf(args[0]), chance: int(args[1]) / 100 };
      this.restarts = { ...USUAL_RESTARTS, ...this.restarts, keep };
      if (args.length > 2) this.addHint(this.substitution.apply(varInts(args[0])), ints(args[2]));
    } else if (name === 'warm_start') {
      if (args.length !== 2) throw new FlatZincError('warm_start needs variables and values');
      this.addHint(this.substitution.apply(varInts(args[0])), ints(args[1]));
    } else if (name !== 'restart_none' && name !== 'empty_annotation') {
      this.warnings.add(`the annotation "${name}" is ignored`);
    }
  }

  private decisionsOf(terms: Value): IntVar[] {
    return varInts(terms).flatMap((each: Operand): IntVar[] => this.substitution.decisionsOf(each));
  }

  private addSearch(variables: IntVar[], variableChoice: Value, valueChoice: Value): void {
    const chooseVariable = this.choose(VARIABLE_CHOICES, variableChoice, 'input_order');
    const chooseValue = this.choose(VALUE_CHOICES, valueChoice, 'indomain_min');
    if (variableChoice instanceof Annotation && variableChoice.name === 'occurrence') {
      const degrees = (this.degrees ??= countOccurrences(this.model));
      variables.sort((a: IntVar, b: IntVar): number => degrees[b.index] - degrees[a.index]);
    }
    if (variables.length > 0) this.goals.push(generate(variables, { chooseVariable, chooseValue }));
  }

  private choose<Choice>(table: ChoiceTable<Choice>, given: Value, fallback: string): Choice {
    if (given instanceof Annotation && Object.hasOwn(table, given.name)) return table[given.name];
    this.warnings.add(`the choice ${describe(given)} is unknown, and ${fallback} takes its place`);
    return table[fallback];
  }

  /** Of several values for one variable, the first counts. */
  private addHint(terms: readonly Operand[], values: readonly number[]): void {
    for (const [position, term] of terms.slice(0, values.length).entries()) {
      if (isVariable(term) && !this.hint.has(term) && term.domain.has(values[position])) {
        this.hint.set(term, values[position]);
      }
    }
  }
}

/** For each variable, the number of constraints that it occurs in. */
function countOccurrences(model: Model): Uint32Array {
  const degrees = new Uint32Array(model.variables.length);
  for (const constraint of model.constraints) {
    for (const { index } of variablesOf([constraint])) degrees[index]++;
  }
  return degrees;
}
