/** Counts the ways to place 8 queens so that none attacks another, and shows the first. */
import { type IntExpr, type IntVar, Model, Solver, allDifferent } from 'tutti-cp';

const SIZE = 8;

const model = new Model();
const columns = model.intVars(SIZE, 0, SIZE - 1, 'column');
model.add(
  allDifferent(columns),
  allDifferent(columns.map((column: IntVar, row: number): IntExpr => column.plus(row))),
  allDifferent(columns.map((column: IntVar, row: number): IntExpr => column.minus(row))),
);

let placements = 0;
for (const solution of new Solver(model).solutions()) {
  if (++placements > 1) continue;
  for (const column of solution.values(columns)) {
    console.log(`${'. '.repeat(column)}Q${' .'.repeat(SIZE - 1 - column)}`);
  }
}
console.log(`${placements} placements`);
