/** The shortest ruler with 8 marks on which no two pairs of marks are the same distance apart. */
import { type IntExpr, Model, type Solution, Solver, allDifferent } from 'tutti-cp';

const MARKS = 8;

const model = new Model();
const marks = model.intVars(MARKS, 0, MARKS * MARKS, 'mark');
const distances: IntExpr[] = [];
for (let right = 1; right < MARKS; right++) {
  model.add(marks[right - 1].lt(marks[right]));
  for (let left = 0; left < right; left++) distances.push(marks[right].minus(marks[left]));
}
model.add(marks[0].eq(0), allDifferent(distances));
// Of a ruler and its mirror image, keep the one that starts with the smaller gap.
model.add(distances[0].lt(distances[distances.length - 1]));
model.minimize(marks[MARKS - 1]);

console.log(`The shortest Golomb ruler with ${MARKS} marks`);
const { status, solution, statistics } = new Solver(model).solve({
  onSolution: (found: Solution): void => console.log(`  found length ${found.objective}`),
});
console.log(`${status}: ${solution?.values(marks).join(' ')}`);
console.log(`${statistics.failures} failures, ${statistics.seconds.toFixed(2)} s`);
