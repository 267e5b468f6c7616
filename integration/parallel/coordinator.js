/** Begins a solve in a cluster, and hangs once a worker has done a job, to be killed. */
import { cluster } from '@tutti-cp/cluster';
import { ParallelSolver } from 'tutti-cp';
import { queens } from './models.js';

const [url, id] = process.argv.slice(2);
const { model, cost } = queens(12);
const plugins = [cluster(url, { id, sliceSeconds: 0.02 })];
const solver = new ParallelSolver(model, 1, { plugins, strategy: 'cluster', trace: true });
let jobs = 0;
solver.setOut({
  write(line) {
    if (!/worker [1-9]\d* took/.test(line) || ++jobs < 5) return;
    process.stdout.write('under way\n');
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0);
  },
});
if (id === 'best') model.minimize(cost);
await (id === 'best' ? solver.solve() : solver.count({ learning: false }));
