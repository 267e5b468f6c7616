import { type Columns, Row } from '@tutti-cp/solver/linear';

/** A column with two values, as a choice that weighs something if the column is not at `rest`. */
export interface Item {
  readonly column: number;
  readonly rest: number;
  /** 1 if the choice raises the column, and -1 if it lowers it. */
  readonly sign: number;
  readonly weight: number;
}

/** One side of a row as items that must fit a capacity. Wider columns are taken at their lightest. */
export function knapsackOf(row: Row, side: number, columns: Columns): [Item[], number] {
  const items: Item[] = [];
  for (let i = 0; i < row.length; i++) {
    const column = row.columns[i];
    if (columns.rangeOf(column) !== 1) continue;
    const sign = Math.sign(side * row.coefficients[i]);
    const rest = sign > 0 ? columns.min[column] : columns.max[column];
    items.push({ column, rest, sign, weight: Math.abs(row.coefficients[i]) });
  }
  return [items, row.limit(side) + row.reach(-side, columns)];
}

/** How far the solution makes the choice, from 0 to 1. */
export function shareOf({ column, rest, sign }: Item, values: Float64Array): number {
  return sign * (values[column] - rest);
}

/** The row which says that items of different columns, each with a coefficient, add up to at most `limit`. */
export function rowOver(terms: Iterable<readonly [Item, number]>, limit: number): Row {
  const row = new Row([], [], -Infinity, limit);
  for (const [{ column, rest, sign }, coefficient] of terms) {
    if (coefficient === 0) continue;
    row.columns.push(column);
    row.coefficients.push(sign * coefficient);
    row.upper += sign * coefficient * rest;
  }
  return row;
}
