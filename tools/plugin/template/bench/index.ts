import { Model, sum } from '@tutti-cp/concert';
import { Solver } from '@tutti-cp/solver';
import { Bench } from 'tinybench';
import { myConstraint, myConstraintPlugin } from '../src/index.js';

const model = new Model();
const terms = model.intVars(10, 0, 30);
model.add(myConstraint(terms), sum(terms).eq(30));

const bench = new Bench({ iterations: 5, warmupIterations: 1, throws: true });
bench.add('list all solutions', (): unknown => [
  ...new Solver(model, { plugins: [myConstraintPlugin] }).solutions(),
]);
await bench.run();
console.table(bench.table());
