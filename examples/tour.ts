/** The shortest tour through 60 towns. */
import { type IntExpr, type IntVar, Model, Solver, circuit, element, sum } from 'tutti-cp';

const TOWNS = 60;

const towns = Array.from({ length: TOWNS }, (_: unknown, i: number): number[] => [
  (i * i * 37) % 503,
  (i * i * i * 11) % 499,
]);
const distances = towns.map(([x, y]: number[]): number[] =>
  towns.map(([toX, toY]: number[]): number => Math.round(Math.hypot(x - toX, y - toY))),
);

const model = new Model();
const next = model.intVars(TOWNS, 0, TOWNS - 1, 'next');
const length = sum(next.map((to: IntVar, from: number): IntExpr => element(distances[from], to)));
model.add(circuit(next));
model.minimize(length);

const { status, objective, solution } = new Solver(model).solve();
console.log(`${status}: length ${objective}`);
if (solution !== undefined) {
  const order = [0];
  while (order.length < TOWNS) order.push(solution.value(next[order[order.length - 1]]));
  console.log(order.join(' '));
}
