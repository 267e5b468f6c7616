/**
 * Solves plain models with default options, each in a process of its own, against the best known values.
 *
 *   FOLDER [NAME…]  has a folder for each family; names select the files whose paths contain one
 *   --seconds S     the time limit (default 10)
 *   --local         use `localSearch` in place of `solve`
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { Model, Solver, localSearch } from '@tutti-cp/all';
import { formatTable, measureProcess } from '@tutti-cp/tools/benchmark';
import { FAMILIES } from './models.js';

interface Outcome {
  readonly objective?: number;
  readonly first?: number;
}

const {
  values: options,
  positionals: [folder, ...wanted],
} = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '10' },
    local: { type: 'boolean', default: false },
    one: { type: 'string' },
  },
});
const timeLimitSeconds = Number(options.seconds);

function solveOne(path: string): Outcome {
  const text = readFileSync(join(folder, path), 'utf8');
  const startedAt = performance.now();
  const model = new Model();
  const check = FAMILIES[path.split('/')[0]].build(model, text);
  let first: number | undefined;
  const settings = {
    timeLimitSeconds,
    onSolution: (): void => void (first ??= (performance.now() - startedAt) / 1000),
  };
  const solver = new Solver(model);
  const { solution, objective } = options.local
    ? localSearch(solver, settings)
    : solver.solve(settings);
  if (solution !== undefined && !(check(solution.toArray()) <= (objective as number)))
    throw new Error(`the answer to ${path} is wrong`);
  return { objective, first };
}

async function solveAll(): Promise<void> {
  const rows: string[][] = [];
  for (const [family, { files }] of Object.entries(FAMILIES)) {
    for (const [file, best] of Object.entries(files)) {
      const path = `${family}/${file}`;
      if (wanted.length > 0 && !wanted.some((name: string): boolean => path.includes(name)))
        continue;
      const script = [
        ...process.execArgv,
        fileURLToPath(import.meta.url),
        ...process.argv.slice(2),
      ];
      const run = await measureProcess(
        [process.execPath, ...script, '--one', path],
        3 * timeLimitSeconds + 30,
      );
      if (run.exitCode !== 0) throw new Error(`${path}: ${run.stderr}`);
      const { objective = Infinity, first } = JSON.parse(run.stdout) as Outcome;
      const gap = Math.min(100, (100 * (objective - best)) / best);
      rows.push([
        path,
        String(objective),
        gap.toFixed(2),
        first?.toFixed(2) ?? '-',
        run.peakMebibytes?.toFixed(0) ?? '-',
      ]);
    }
  }
  console.log(formatTable(['file', 'value', 'gap %', 'first s', 'MiB'], rows));
}

if (folder === undefined) throw new Error('name the folder with the data');
if (options.one === undefined) await solveAll();
else console.log(JSON.stringify(solveOne(options.one)));
