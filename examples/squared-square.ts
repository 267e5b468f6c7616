/** Fits 21 squares, no two alike, into a square of side 112: the dissection that Duijvestijn found. */
import { Box, type Constraint, type IntVar, Model, Solver, pack } from 'tutti-cp';

const SIDE = 112;
const SIDES = [50, 42, 37, 35, 33, 29, 27, 25, 24, 19, 18, 17, 16, 15, 11, 9, 8, 7, 6, 4, 2];

const model = new Model();
const whole = new Box([0, 0], [SIDE, SIDE]);
const squares = SIDES.map(
  (side: number): Box<IntVar> => new Box(model.intVars(2, 0, SIDE), [side, side]),
);
const notOverlap = whole.getNotOverlapConstraint();
model.add(
  squares.map((square: Box): Constraint => whole.contains(square)),
  notOverlap,
);

// No space is to spare, so it pays to reason about all that would be wasted.
const solver = new Solver(model).setFilterLevel(notOverlap, 'medium');
const { status, solution } = solver.solve({ goal: pack({ strategy: 'axis' }) });

console.log(`${status}: ${squares.length} squares in a square of side ${SIDE}`);
for (const square of squares) {
  const corner = solution?.values([square.getOrigin(0), square.getOrigin(1)]);
  console.log(`  side ${square.getSize(0)} at (${corner?.join(', ')})`);
}
