import type { Sum } from '../../primitives/sum.js';
import { Combination } from './combination.js';
import type { Formulation } from './program.js';
import { MAX_MAGNITUDE, type Row } from './row.js';
import type { Form, RowWriter } from './row-writer.js';

/**
 * Completes the rows with costs. `objective` is the objective as far as it was taken apart, and `cost`
 * the engine's value for it. Without either, or with numbers too large, any solution will do.
 */
export function withObjective(
  writer: RowWriter,
  objective: Form | undefined,
  cost: Sum | undefined,
): Formulation {
  const { columns } = writer;
  const own = objective && cost && writer.read(cost);
  const rows = writer.rows.splice(0);
  const costs = new Float64Array(columns.count);
  const aimless = { columns, rows, costs, offset: 0, budget: undefined };
  if (objective === undefined || own === undefined) return aimless;

  // The objective is the terms of `total` less its bound.
  const total = new Combination(columns.count);
  total.addSide(objective[0], 1, -objective[1]);
  if (objective[0].length === 1) substitute(total, rows);
  const { columns: priced, coefficients, upper } = total.toRow();
  total.addSide(own[0], -1, -own[1]);
  const budget = total.toRow();
  if (!budget.measure(columns)) return aimless;
  for (const [i, column] of priced.entries()) costs[column] = coefficients[i];
  for (const column of own[0].columns) columns.follows[column] = false;
  return { columns, rows, costs, offset: 0 - upper, budget };
}

/**
 * Replaces the one column of an objective by what an equation says it is, as FlatZinc writes it. With
 * the cost on that column alone, the simplex would have nothing to go by until it had left its bound.
 */
function substitute(total: Combination, rows: Row[]): void {
  const column = total.columnAt(0);
  const uses = rows.filter((row: Row): boolean => row.columns.includes(column));
  const coefficientIn = (row: Row): number => row.coefficients[row.columns.indexOf(column)];
  const definition = uses.find(
    (row: Row): boolean => row.isEquation && Math.abs(coefficientIn(row)) === 1,
  );
  if (definition === undefined) return;
  const factor = -total.coefficientAt(0) * coefficientIn(definition);
  if (Math.abs(factor) * definition.magnitude > MAX_MAGNITUDE) return;
  total.add(definition, factor);
  if (uses.length === 1) rows.splice(rows.indexOf(definition), 1);
}
