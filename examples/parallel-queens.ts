/** Counts the placements of 9 queens on two threads, and then finds the one that costs least. */
import { type IntExpr, type IntVar, Model, ParallelSolver, allDifferent, sum } from 'tutti-cp';

const SIZE = 9;

const model = new Model();
const columns = model.intVars(SIZE, 0, SIZE - 1, 'column');
for (const slope of [0, 1, -1]) {
  model.add(
    allDifferent(columns.map((column: IntVar, row: number): IntExpr => column.plus(slope * row))),
  );
}

const solver = new ParallelSolver(model, 2);
const { statistics } = await solver.count({ learning: false });
console.log(`${statistics.solutions} placements`);

model.minimize(sum(columns.map((column: IntVar, row: number): IntExpr => column.times(row))));
const { status } = await solver.solve();
console.log(`${status}: cost ${solver.getObjValue()}`);
console.log(
  `found by worker ${solver.getSuccessfulWorkerId()}: ${solver.getValues(columns).join(' ')}`,
);
