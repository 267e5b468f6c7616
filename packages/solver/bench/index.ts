/** With `--gecode PATH`, the path of fzn-gecode, the count of queens runs beside that. */
import { Model, allDifferent, scalarProduct } from '@tutti-cp/concert';
import { Solver } from '@tutti-cp/solver';
import { runSuite } from '@tutti-cp/tools/benchmark';
import { compareLinear } from './linear-comparison.js';
import { compareQueens } from './queens.js';
import { ruler } from './ruler.js';

function golomb(marks: number): Model {
  const { model, at, distances } = ruler(marks);
  return model.add(at[0].eq(0), allDifferent(distances)).minimize(at[marks - 1]);
}

function ring(size: number): Model {
  const model = new Model();
  const x = model.intVars(size, 0, 100);
  for (let i = 0; i < size; i++) {
    model.add(scalarProduct([2, -3, 1], [x[i], x[(i + 1) % size], x[(i + 7) % size]]).le(50));
  }
  return model;
}

const flag = process.argv.indexOf('--gecode');
await compareQueens(flag < 0 ? undefined : process.argv.splice(flag, 2)[1]);
compareLinear();

const [tiny, medium, large] = [golomb(3), golomb(8), ring(50_000)];
await runSuite('solver', {
  'a new solver for a tiny model': (): unknown => new Solver(tiny).solve(),
  'prove a Golomb ruler of 8 marks': (): unknown => new Solver(medium).solve(),
  'extract and solve 50,000 linear constraints': (): unknown => new Solver(large).solve(),
});
