import {
  type Constraint,
  type IntExpr,
  type IntVar,
  Model,
  circuit,
  element,
  inverse,
  sum,
} from '@tutti-cp/concert';
import { graph } from '@tutti-cp/constraints-graph';
import { type FilterLevel, Random, Solver, type Status } from '@tutti-cp/solver';
import { runSuite } from '@tutti-cp/tools/benchmark';

function solve(model: Model, expected: Status, level: FilterLevel = 'basic'): void {
  const solver = new Solver(model, { plugins: [graph] }).setDefaultFilterLevel('circuit', level);
  const { status } = solver.solve();
  if (status !== expected) throw new Error(`expected ${expected}, but got ${status}`);
}

function complete(size: number, constrain: (model: Model, next: IntVar[]) => Constraint): Model {
  const model = new Model();
  model.add(constrain(model, model.intVars(size, 0, size - 1)));
  return model;
}

/** Random towns, with up to `detour` added to each distance in each direction. */
function salesman(size: number, detour: number): Model {
  const random = new Random(1);
  const towns = Array.from({ length: size }, (): number[] => [
    random.below(1000),
    random.below(1000),
  ]);
  const distances = towns.map(([x, y]: number[]): number[] =>
    towns.map(
      ([u, v]: number[]): number => Math.round(Math.hypot(x - u, y - v)) + random.below(detour),
    ),
  );
  return complete(size, (model: Model, next: IntVar[]): Constraint => {
    model.minimize(
      sum(next.map((to: IntVar, from: number): IntExpr => element(distances[from], to))),
    );
    return circuit(next);
  });
}

function knightsTour(side: number): Model {
  const model = new Model();
  const squares = [...Array(side * side).keys()];
  const isJump = (from: number, to: number): boolean =>
    Math.abs(((from % side) - (to % side)) * (Math.floor(from / side) - Math.floor(to / side))) ===
    2;
  const next = squares.map((from: number): IntVar =>
    model.intVar(squares.filter((to: number): boolean => isJump(from, to))),
  );
  model.add(circuit(next));
  return model;
}

const full = complete(1000, (_: Model, next: IntVar[]): Constraint => circuit(next));
const paired = complete(300, (model: Model, f: IntVar[]): Constraint =>
  inverse(f, model.intVars(300, 0, 299)),
);
const symmetric = salesman(70, 0);
const asymmetric = salesman(70, 100);
const board = knightsTour(16);

await runSuite('constraints-graph', {
  'first tour, 1,000 nodes with full domains': (): void => solve(full, 'feasible'),
  'inverse of 300': (): void => solve(paired, 'feasible'),
  'shortest symmetric tour, 70 nodes': (): void => solve(symmetric, 'optimal'),
  'shortest asymmetric tour, 70 nodes': (): void => solve(asymmetric, 'optimal'),
  "knight's tour, 16 x 16, basic": (): void => solve(board, 'feasible'),
  "knight's tour, 16 x 16, medium": (): void => solve(board, 'feasible', 'medium'),
  "knight's tour, 16 x 16, extended": (): void => solve(board, 'feasible', 'extended'),
});
