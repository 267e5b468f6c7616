import { type IntExpr, type IntVar, Model, allDifferent } from '@tutti-cp/concert';
import { type SolveOptions, generate } from '@tutti-cp/solver';

/** The placements of queens, and a search that suits counting them. */
export function countingQueens(size: number): { model: Model; options: SolveOptions } {
  const model = new Model();
  const rows = model.intVars(size, 0, size - 1);
  for (const slope of [0, 1, -1]) {
    model.add(allDifferent(rows.map((row: IntVar, i: number): IntExpr => row.plus(slope * i))));
  }
  const goal = generate(rows, { chooseVariable: 'smallestDomain' });
  return { model, options: { goal, learning: false } };
}
