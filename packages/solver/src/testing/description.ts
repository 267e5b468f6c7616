/** Models and assignments as text, for the messages of faults. */
import { IntExpr, type IntVar, type Model, type Objective, isVariable } from '@tutti-cp/concert';
import type { Assignment } from './brute-force.js';

const MAX_DEPTH = 24;
const MAX_ITEMS = 64;

export function describeModel(model: Model): string[] {
  return [
    model.variables
      .map((variable: IntVar): string => `${variable.toString()} in ${variable.domain.toString()}`)
      .join(', '),
    ...Array.from(model.constraints, (constraint: IntExpr): string => render(constraint, 0)),
    ...model.objectives.map(
      ({ sense, expression }: Objective): string => `${sense} ${render(expression, 0)}`,
    ),
  ];
}

export function describeAssignment(model: Model, assignment: Assignment): string {
  return model.variables
    .map((variable: IntVar): string => `${variable.toString()} = ${assignment[variable.index]}`)
    .join(', ');
}

function render(value: unknown, depth: number): string {
  if (typeof value !== 'object' || value === null) return String(value);
  if (value instanceof IntExpr && isVariable(value)) return value.toString();
  if (depth > MAX_DEPTH) return '…';
  if (value instanceof IntExpr) return `${value.kind.name}${render(value.args, depth)}`;
  if (Array.isArray(value)) {
    const items = value.slice(0, MAX_ITEMS).map((item: unknown): string => render(item, depth + 1));
    return `[${items.join(', ')}${value.length > MAX_ITEMS ? ', …' : ''}]`;
  }
  const fields = Object.entries(value).map(
    ([name, field]: [string, unknown]): string => `${name}: ${render(field, depth + 1)}`,
  );
  return `(${fields.join(', ')})`;
}
