import { BoolVar, type IntExpr, type IntVar, type Range, type Solution } from '@tutti-cp/concert';
import type { FlatZinc, Output } from '../flatzinc.js';
import { type Value, isArray } from '../value.js';

type Shown = number | boolean;

function show(value: Value, solution: Solution): Shown {
  if (typeof value === 'number' || typeof value === 'boolean') return value;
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
    const shown = showAll(value, solution);
    if (dimensions === undefined) {
      text += `${name} = ${shown};\n`;
    } else {
      const indexSets = dimensions.map(([first, last]: Range): string => `${first}..${last}, `);
      const elements = (shown as Shown[]).join(', ');
      text += `${name} = array${dimensions.length}d(${indexSets.join('')}[${elements}]);\n`;
    }
  }
  return text;
}

/** The variables that solutions show, each once. A wide one is an expression. */
export function outputVariables({ outputs }: FlatZinc): IntExpr[] {
  const values = outputs.flatMap(({ value }: Output): Value => value);
  return [...new Set(values)].filter((value: Value): value is IntVar => typeof value === 'object');
}
