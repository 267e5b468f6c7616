import {
  type IntExpr,
  Model,
  Solution,
  modelFromJson,
  modelToJson,
  scalarProduct,
} from '@tutti-cp/concert';
import { runSuite } from '@tutti-cp/tools/benchmark';

const SIZE = 50_000;

function ring(): Model {
  const model = new Model();
  const x = model.intVars(SIZE, 0, 100, 'x');
  for (let i = 0; i < SIZE; i++) {
    model.add(scalarProduct([2, -3, 1], [x[i], x[(i + 1) % SIZE], x[(i + 7) % SIZE]]).le(50));
  }
  return model;
}

function chainedSum(): number {
  const model = new Model();
  const x = model.intVar(0, 1);
  let total: IntExpr = x;
  for (let i = 1; i < SIZE; i++) total = total.plus(x);
  return new Solution(model, [1]).value(total);
}

const model = ring();
const values = new Int32Array(SIZE);
const text = JSON.stringify(modelToJson(model));

await runSuite('concert, 50,000 linear constraints', {
  build: ring,
  'check a solution': (): unknown => new Solution(model, values).violations(),
  'write JSON': (): string => JSON.stringify(modelToJson(model)),
  'read JSON': (): Model => modelFromJson(JSON.parse(text)),
  'chain and evaluate a sum': chainedSum,
});
