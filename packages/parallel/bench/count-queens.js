/**
 * Counts the solutions of the model on standard input with the given number of workers, or with 0
 * sequentially, and prints the statistics. It is plain JavaScript because threads inherit the loaders
 * of their process, and each would spend a noticeable time on starting the one for TypeScript.
 */
import { readFileSync } from 'node:fs';
import { modelFromJson } from '@tutti-cp/concert';
import { ParallelSolver } from '@tutti-cp/parallel';
import { Solver, generate } from '@tutti-cp/solver';

const workers = Number(process.argv[2]);
const model = modelFromJson(JSON.parse(readFileSync(0, 'utf8')));
const options = {
  goal: generate(model.variables, { chooseVariable: 'smallestDomain' }),
  learning: false,
};

const solver = workers === 0 ? new Solver(model) : new ParallelSolver(model, workers);
const { statistics } = await solver.setDefaultFilterLevel('allDifferent', 'low').count(options);
process.stdout.write(JSON.stringify(statistics));
