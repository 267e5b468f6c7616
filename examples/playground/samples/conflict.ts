// A day that cannot be planned. Which rules clash, and which should give way?
import { Model, Solver, findConcession } from 'tutti-cp';
import { print, solve } from '../worker/page.js';

const model = new Model();
const [start, lunch, end] = model.intVars(3, 0, 24);
model.add(
  start.ge(9).setName('opens at 9'),
  lunch.ge(start.plus(3)).setName('lunch after three hours'),
  lunch.le(13).setName('lunch by 13'),
  end.minus(start).ge(9).setName('nine hours of work'),
  end.le(17).setName('closes at 17'),
);

const { status } = await solve({ model });
if (status === 'infeasible') {
  print('These cannot all hold:', new Solver(model).findConflict().names);
  const weights = {
    'opens at 9': 5,
    'closes at 17': 2,
    'nine hours of work': 9,
  };
  print('The cheapest to give up:', findConcession(model, { weights }).names);
}
