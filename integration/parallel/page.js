import { Model, ParallelSolver, circuit } from 'tutti-cp';
import { queens } from './models.js';

async function solve() {
  const tours = new Model();
  tours.add(circuit(tours.intVars(5, 0, 4)));
  const solver = new ParallelSolver(queens(8).model, 2);
  const counts = [await solver.count(), await solver.extract(tours).count()];
  const isolated = globalThis.crossOriginIsolated;
  return { isolated, counts: counts.map(({ statistics }) => statistics.solutions) };
}

solve()
  .catch(String)
  .then((answer) => globalThis.fetch('answer', { method: 'POST', body: JSON.stringify(answer) }));
