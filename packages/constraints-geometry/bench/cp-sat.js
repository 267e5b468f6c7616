/**
 * The model of strip.mzn for CP-SAT, in plain JavaScript so that no compiler adds to its time.
 * Arguments: the folder that has or-tools-wasm installed, the data as JSON, and the seconds allowed.
 */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const [folder, file, seconds] = process.argv.slice(2);
/** @type {{ width: number, w: number[], h: number[] }} */
const { width, w, h } = JSON.parse(readFileSync(file, 'utf8'));
const library = createRequire(resolve(folder, 'package.json')).resolve('or-tools-wasm/cp-sat');
const { CpModel, CpSolver } = await import(pathToFileURL(library).href);

const ceiling = h.reduce((total, each) => total + each, 0);
const area = h.reduce((total, each, i) => total + each * w[i], 0);
const model = new CpModel();
const height = model.newIntVar(Math.max(...h, Math.ceil(area / width)), ceiling, 'height');
const across = w.map((size) =>
  model.newFixedSizeIntervalVar(model.newIntVar(0, width - size, 'x'), size),
);
const ys = h.map((size) => model.newIntVar(0, ceiling - size, 'y'));
const upwards = ys.map((y, i) => model.newFixedSizeIntervalVar(y, h[i]));
for (const [j, y] of ys.entries()) {
  model.add(y.plus(h[j]).le(height));
  for (let i = 0; i < j; i++) if (w[i] === w[j] && h[i] === h[j]) model.add(ys[i].le(y));
}
model.addNoOverlap2D(across, upwards);
model.addCumulative(upwards, w, width);
model.addCumulative(across, h, height);
model.minimize(height);

const solver = new CpSolver();
const outcome = await solver.solve(model, { numSearchWorkers: 1, maxTimeInSeconds: +seconds });
const status = solver.statusName(outcome).toLowerCase();
const objective = ['optimal', 'feasible'].includes(status) ? solver.objectiveValue() : undefined;
// Its threads would keep the process alive, and even an exit waits for WebAssembly to be compiled.
const answer = { status, objective, answeredAfter: process.uptime() };
process.stdout.write(`${JSON.stringify(answer)}\n`, () => process.exit(0));
