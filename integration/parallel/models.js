import { Model, allDifferent, sum } from 'tutti-cp';

export function queens(size) {
  const model = new Model();
  const rows = model.intVars(size, 0, size - 1, 'row');
  const shifted = (sign) => allDifferent(rows.map((row, i) => row.plus(sign * i)));
  model.add(shifted(0), shifted(1), shifted(-1));
  return { model, rows, cost: sum(rows.map((row, i) => row.times(i * i))) };
}
