import { BoolVar, IntExpr, type Range, type Solution } from '@tutti-cp/concert';
import type { FlatZinc, Output } from '../flatzinc.js';
import { known } from '../translation/floats.js';
import { FloatVar, Real, type Value, isArray, isFloat } from '../value.js';

type Shown = number | boolean;

function show(value: Value, solution: Solution): Shown {
  if (typeof value === 'number' || typeof value === 'boolean') return value;
  if (value instanceof Real) return value.value;
  if (value instanceof FloatVar)
    return solution.value(known(value).numerator) / known(value).denominator;
  const taken = solution.value(value as IntExpr);
  return value instanceof BoolVar ? taken === 1 : taken;
}

function showAll(value: Value, solution: Solution): Shown | Shown[] {
  return isArray(value)
    ? value.map((each: Value): Shown => show(each, solution))
    : show(value, solution);
}

/** The output variables by name. An array is flat, whatever its dimensions. */
export function outputValues(
  { outputs }: FlatZinc,
  solution: Solution,
): Record<string, Shown | Shown[]> {
  return Object.fromEntries(
    outputs.map(({ name, value }: Output): [string, Shown | Shown[]] => [
      name,
      showAll(value, solution),
    ]),
  );
}

/** An assignment a line for the output variables, as MiniZinc reads them. */
export function formatSolution({ outputs }: FlatZinc, solution: Solution): string {
  let text = '';
  for (const { name, value, dimensions } of outputs) {
    const write = (each: Value): string => {
      const shown = `${show(each, solution)}`;
      return isFloat(each) && !/[.e]/.test(shown) ? `${shown}.0` : shown;
    };
    if (dimensions === undefined) {
      text += `${name} = ${write(value)};\n`;
    } else {
      const indexSets = dimensions.map(([first, last]: Range): string => `${first}..${last}, `);
      const elements = (value as readonly Value[]).map(write).join(', ');
      text += `${name} = array${dimensions.length}d(${indexSets.join('')}[${elements}]);\n`;
    }
  }
  return text;
}

/** The variables that solutions show, each once. A wide one is an expression. */
export function outputVariables({ outputs }: FlatZinc): IntExpr[] {
  const values = outputs
    .flatMap(({ value }: Output): Value => value)
    .map((value: Value): unknown => (value instanceof FloatVar ? known(value).numerator : value));
  return [...new Set(values)].filter(
    (value: unknown): value is IntExpr => value instanceof IntExpr,
  );
}
