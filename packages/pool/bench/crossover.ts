/** Sets evolutionary search against restarts, and against each of its operators alone, on problem files. */
import { readFileSync, readdirSync } from 'node:fs';
import { join, parse } from 'node:path';
import { parseArgs } from 'node:util';
import {
  type EvolutionOptions,
  type Goal,
  type Model,
  OperatorFactory,
  type Solution,
  Solver,
  evolve,
  improveSolution,
  improvementProcessor,
} from '@tutti-cp/all';
import { formatTable, readTsv } from '@tutti-cp/tools/benchmark';

const USAGE = `usage: tsx crossover.ts DATA [--names a,b] [--methods a,b] [--seeds N] [--time-limit SECONDS] [--step long|short]
DATA has the folders jobshop and tsplib, each with a best-known.tsv that has the columns instance and
value. The methods are evolution, restarts, crossover and mutation. A run ends early at the best known value.`;
const FOLDERS = ['jobshop', 'tsplib'];
const WARM_UP_SECONDS = 1;
/**
 * The work of one improvement step. `long` is that of `tutti solve --method evolve`, which solves a
 * small tour by itself. `short` leaves more to the search around it.
 */
const STEPS: Readonly<Record<string, Readonly<Record<string, number>>>> = {
  long: { schedule: 250_000, tour: 250_000 },
  short: { schedule: 40_000, tour: 1000 },
};

function only(model: Model, sort: 'Crossover' | 'Mutation'): EvolutionOptions {
  return {
    operators: [`${new OperatorFactory(model).structure === 'tour' ? 'edge' : 'order'}${sort}`],
  };
}

/** All have the same initializer and the same improvement step; they differ in what it starts from. */
const METHODS: Readonly<Record<string, (model: Model) => EvolutionOptions>> = {
  evolution: (): EvolutionOptions => ({}),
  restarts: (): EvolutionOptions => ({ operators: ['randomize'], populationSize: 1 }),
  crossover: (model: Model): EvolutionOptions => only(model, 'Crossover'),
  mutation: (model: Model): EvolutionOptions => only(model, 'Mutation'),
};

interface Run {
  readonly objective: number;
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly steps: number;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    names: { type: 'string', default: 'ft10,la21,la27,kroA100,ch150' },
    methods: { type: 'string', default: 'evolution,restarts' },
    seeds: { type: 'string', default: '3' },
    'time-limit': { type: 'string', default: '30' },
    step: { type: 'string', default: 'long' },
  },
});
const methods = values.methods.split(',');
const [seeds, limit] = [values.seeds, values['time-limit']].map(Number);
const isKnown = (method: string): boolean => Object.hasOwn(METHODS, method);
if (
  positionals.length !== 1 ||
  !(seeds >= 1 && limit > 0 && Object.hasOwn(STEPS, values.step)) ||
  !methods.every(isKnown)
) {
  console.error(USAGE);
  process.exit(2);
}

/** The instance's model, as `tutti solve` makes it, and its best known value. */
async function load(name: string): Promise<[Model, number]> {
  // The readers are part of the command, which this package cannot depend on.
  const { readProblem } = await import(
    new URL('../../cli/src/problems/index.ts', import.meta.url).href
  );
  for (const folder of FOLDERS.map((each: string): string => join(positionals[0], each))) {
    const file = readdirSync(folder).find((each: string): boolean => parse(each).name === name);
    const known = readTsv(join(folder, 'best-known.tsv'), ['instance', 'value']).find(
      ({ cells }: { cells: Record<string, string> }): boolean => cells.instance === name,
    );
    if (file === undefined || known === undefined) continue;
    const { model } = await readProblem(file, readFileSync(join(folder, file)), {});
    return [model, Number(known.cells.value)];
  }
  throw new Error(`${positionals[0]} has no instance "${name}"`);
}

function run(model: Model, method: string, options: EvolutionOptions): Run {
  const work = STEPS[values.step][new OperatorFactory(model).structure ?? 'tour'];
  let steps = 0;
  const improve = improvementProcessor((start: () => Solution, seed: number): Goal =>
    improveSolution((): Solution => (steps++, start()), { workLimit: work, seed }),
  );
  const solver = new Solver(model).setDefaultFilterLevel('circuit', 'low');
  const before = process.cpuUsage();
  const result = evolve(solver, { ...METHODS[method](model), ...options, improve });
  const { user, system } = process.cpuUsage(before);
  const { objective = Infinity, statistics } = result;
  return { objective, seconds: statistics.seconds, cpuSeconds: (user + system) / 1e6, steps };
}

function summary(runs: readonly Run[], target: number): string[] {
  const mean = (key: keyof Run): number =>
    runs.reduce((total: number, each: Run): number => total + each[key], 0) / runs.length;
  const hits = runs.filter(({ objective }: Run): boolean => objective <= target).length;
  return [
    mean('objective').toFixed(1),
    `${(100 * (mean('objective') / target - 1)).toFixed(2)}%`,
    `${hits}/${runs.length}`,
    mean('seconds').toFixed(2),
    mean('cpuSeconds').toFixed(2),
    mean('steps').toFixed(0),
  ];
}

const rows: string[][] = [];
for (const name of values.names.split(',')) {
  const [model, target] = await load(name);
  // Otherwise the first method would pay for compiling what all of them run.
  run(model, 'evolution', { timeLimitSeconds: WARM_UP_SECONDS, populationSize: 2 });
  const runs = methods.map((): Run[] => []);
  for (let seed = 1; seed <= seeds; seed++) {
    for (const [i, method] of methods.entries()) {
      runs[i].push(run(model, method, { seed, target, timeLimitSeconds: limit }));
      console.error(name, method, seed, ...summary(runs[i].slice(-1), target));
    }
  }
  for (const [i, method] of methods.entries())
    rows.push([name, `${target}`, method, ...summary(runs[i], target)]);
}
const measures = ['mean', 'gap', 'reached', 'seconds', 'CPU seconds', 'improvement steps'];
console.log(formatTable(['instance', 'known', 'method', ...measures], rows));
console.log(
  '\nWhere two methods always reach the known value, their times are times to that value.',
);
