import type { Operand } from '@tutti-cp/concert';
import { foreignAmong } from '@tutti-cp/concert/structure';
import { refusal } from '../arguments.js';
import { SolverError, requireOptions } from '../errors.js';
import type { Extraction } from '../extraction/extraction.js';
import type { View } from '../primitives/view.js';
import type { Brancher } from '../branching/brancher.js';
import { Labelling } from '../branching/labelling.js';
import { DIVISIONS, type ValueChoice } from '../branching/value-choice.js';
import { VARIABLE_SCORES, type VariableChoice } from '../branching/variable-choice.js';
import { Goal, isOperand } from './goal.js';

/** The options of `generate`. */
export interface GenerateOptions {
  /** The default is `first`. */
  readonly chooseVariable?: VariableChoice;
  /** The default is `min`. */
  readonly chooseValue?: ValueChoice;
}

/** The arguments of `generate`. */
export interface Labels extends Required<GenerateOptions> {
  readonly operands: readonly Operand[];
}

/** The goal that fixes each of the operands. */
export function generate(given: readonly Operand[], options: GenerateOptions = {}): Goal {
  requireOptions('generate', options, ['chooseVariable', 'chooseValue']);
  const { chooseVariable = 'first', chooseValue = 'min' } = options;
  if (!Array.isArray(given) || !given.every(isOperand)) {
    throw new SolverError('generate: expected an array of expressions');
  }
  const stray = foreignAmong(given);
  if (stray !== undefined) throw new SolverError(`generate: "${stray}" belongs to another model`);
  requireChoice('chooseVariable', chooseVariable, VARIABLE_SCORES);
  requireChoice('chooseValue', chooseValue, DIVISIONS);
  const operands: readonly Operand[] = [...given];
  const create = (extraction: Extraction): Brancher => {
    const views = operands.map((operand: Operand): View => extraction.viewOrRefuse(operand));
    return new Labelling(extraction.store, views, chooseVariable, chooseValue);
  };
  return new Goal({ type: 'brancher', create, labels: { operands, chooseVariable, chooseValue } });
}

/** The goal that fixes one operand, a value at a time. */
export function instantiate(operand: Operand, chooseValue: ValueChoice = 'min'): Goal {
  return generate([operand], { chooseValue });
}

/** The goal that halves the domain of the operand until it is fixed. */
export function dichotomize(operand: Operand, firstHalf: 'lower' | 'upper' = 'lower'): Goal {
  if (firstHalf !== 'lower' && firstHalf !== 'upper') {
    throw new SolverError(`dichotomize: the first half is "lower" or "upper", not ${firstHalf}`);
  }
  return instantiate(operand, firstHalf === 'lower' ? 'split' : 'reverseSplit');
}

function requireChoice(option: string, choice: unknown, rules: object): void {
  if (typeof choice === 'function' || Object.hasOwn(rules, choice as string)) return;
  const names = Object.keys(rules).join(', ');
  throw refusal(option, `a function or one of ${names}`, choice);
}
