/** Orders the cars on an assembly line so that no station is overloaded, with few changes of paint. */
import {
  type IntExpr,
  type IntVar,
  Model,
  Solver,
  cardinality,
  element,
  regular,
  sum,
} from 'tutti-cp';

const MODELS = ['city', 'estate', 'coupe', 'van'];
const ORDERS = [4, 3, 2, 3];
const HAS_SUNROOF = [0, 1, 1, 0];
const COLOURS = [0, 0, 1, 1];
const LENGTH = 12;

const model = new Model();
const line = model.intVars(LENGTH, 0, MODELS.length - 1, 'slot');
model.add(cardinality(line, [...MODELS.keys()], ORDERS));

// After a sunroof, the station needs one car without. State 1 means that it is busy.
const sunroofs = line.map((car: IntVar): IntExpr => element(HAS_SUNROOF, car));
model.add(
  regular(sunroofs, {
    start: 0,
    accepting: [0, 1],
    transitions: [
      [0, 0, 0],
      [0, 1, 1],
      [1, 0, 0],
    ],
  }),
);

// The paint shop must be cleaned, by a change of colour, after at most 3 cars.
const colours = line.map((car: IntVar): IntExpr => element(COLOURS, car));
const changes = colours
  .slice(1)
  .map((colour: IntExpr, slot: number): IntExpr => colour.ne(colours[slot]));
for (let slot = 0; slot + 3 <= changes.length; slot++)
  model.add(sum(changes.slice(slot, slot + 3)).ge(1));
model.minimize(sum(changes));

const { status, solution } = new Solver(model).solve();
console.log(`${status}: ${solution?.objective} changes of paint`);
console.log(
  solution
    ?.values(line)
    .map((car: number): string => MODELS[car])
    .join(' '),
);
