/**
 * The peer of files.ts: CP-SAT on the textbook model of a tour. It is plain JavaScript so that no
 * compiler adds to its time. Arguments: the folder that has or-tools-wasm installed, a JSON file of
 * distances, and the time limit in seconds.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const [folder, file, seconds] = process.argv.slice(2);
const entry = createRequire(resolve(folder, 'package.json')).resolve('or-tools-wasm/cp-sat');
const { CpModel, CpSolver, LinearExpr } = await import(pathToFileURL(entry).href);

const model = new CpModel();
const arcs = [];
const costs = [];
for (const [from, row] of JSON.parse(readFileSync(file, 'utf8')).entries()) {
  for (const [to, cost] of row.entries()) {
    if (from === to) continue;
    arcs.push([from, to, model.newBoolVar(`${from} to ${to}`)]);
    costs.push(cost);
  }
}
model.addCircuit(arcs);
model.minimize(
  LinearExpr.weightedSum(
    arcs.map(([, , taken]) => taken),
    costs,
  ),
);

const solver = new CpSolver();
const parameters = {
  numSearchWorkers: 1,
  linearizationLevel: 2,
  maxTimeInSeconds: Number(seconds),
};
const status = solver.statusName(await solver.solve(model, parameters)).toLowerCase();
const found = status === 'optimal' || status === 'feasible';
const result = found
  ? { objective: solver.objectiveValue(), bound: solver.bestObjectiveBound() }
  : {};
// Exiting waits for WebAssembly that is still being compiled, which it should not be charged for.
process.stdout.write(
  `${JSON.stringify({ status, ...result, answeredAfter: process.uptime() })}\n`,
  () => process.exit(0),
);
