/** Compares FlatZinc solvers on a list of MiniZinc instances, and checks their answers. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Command, InvalidArgumentError } from 'commander';
import { Compiler } from './compilation.js';
import { type Instance, readManifest } from './manifest.js';
import { type Comparison, formatReport, formatTrial } from './report.js';
import { type FlatZincSolver, chooseSolver, listSolvers } from './solvers.js';
import { type Trial, runTrial } from './trial.js';

interface Options {
  readonly solvers: string[];
  readonly tier?: string;
  readonly names?: string[];
  readonly timeLimit: number;
  readonly seed?: number;
  readonly freeSearch: boolean;
  readonly verify: boolean;
  readonly referee: string;
  readonly cache?: string;
  readonly compileOnly?: boolean;
  readonly json?: string;
}

function commaSeparated(text: string): string[] {
  return text.split(',');
}

function positive(text: string): number {
  if (!(Number(text) > 0)) throw new InvalidArgumentError('Expected a positive number.');
  return Number(text);
}

function select(all: readonly Instance[], { tier, names }: Options): Instance[] {
  for (const name of names ?? []) {
    if (!all.some((instance: Instance): boolean => instance.name === name)) {
      throw new Error(`the manifest has no instance "${name}"`);
    }
  }
  const chosen = all.filter(
    (instance: Instance): boolean =>
      (tier ?? instance.tier) === instance.tier && (names?.includes(instance.name) ?? true),
  );
  if (chosen.length === 0) throw new Error('no instance matches the filters');
  return chosen;
}

async function compare(manifest: string, options: Options): Promise<void> {
  const instances = select(readManifest(manifest), options);
  const listed = listSolvers();
  const solvers = options.solvers.map((name: string): FlatZincSolver => chooseSolver(name, listed));
  const referee = options.verify ? chooseSolver(options.referee, listed) : undefined;
  const scratch = mkdtempSync(join(tmpdir(), 'tutti-benchmark-'));
  process.once('exit', (): void => rmSync(scratch, { recursive: true, force: true }));
  const compilers = solvers.map(
    (solver: FlatZincSolver): Compiler => new Compiler(solver, options.cache ?? scratch),
  );

  // The solvers take turns on each instance, so that a drift in the machine's speed hits them alike.
  const comparisons: Comparison[] = [];
  for (const instance of instances) {
    const trials: Trial[] = [];
    for (const [index, solver] of solvers.entries()) {
      let trial: Trial;
      try {
        const compiled = compilers[index].compile(instance);
        if (options.compileOnly) {
          console.log(compiled.flatZinc);
          continue;
        }
        trial = await runTrial(solver, instance, compiled, { ...options, referee, scratch });
      } catch (error) {
        trial = { outcome: 'failed', remark: (error as Error).message };
      }
      if (trial.outcome === 'wrong' || trial.outcome === 'failed') process.exitCode = 1;
      console.error(
        `${instance.name}, ${solver.label}: ${formatTrial(trial)} ${trial.remark ?? ''}`,
      );
      trials.push(trial);
    }
    comparisons.push({ instance, trials });
  }
  if (options.compileOnly) return;

  const labels = solvers.map((solver: FlatZincSolver): string => solver.label);
  console.log(formatReport(labels, comparisons, options.timeLimit));
  if (options.json !== undefined) {
    writeFileSync(options.json, JSON.stringify({ solvers: labels, options, comparisons }, null, 2));
  }
}

try {
  await new Command('npm run bench:minizinc --')
    .description(
      'Times FlatZinc solvers and checks their answers. Exits with 1 if one is wrong or fails.',
    )
    .argument('<manifest>', 'tab-separated: name, tier, model, data, status, objective')
    .option('--solvers <names>', 'as MiniZinc lists them: name or name@version', commaSeparated, [
      'tutti',
    ])
    .option('--tier <tier>', 'only the instances of this tier')
    .option('--names <names>', 'only these instances', commaSeparated)
    .option('--time-limit <seconds>', 'for each run', positive, 10)
    .option('--seed <number>', "the solvers' random seed", positive)
    .option('--no-free-search', "follow the models' search annotations")
    .option('--no-verify', 'check answers against the manifest alone')
    .option('--referee <name>', 'the solver that completes solutions to verify them', 'gecode')
    .option('--cache <folder>', 'keep the FlatZinc here between runs')
    .option('--compile-only', 'fill the cache and print the paths')
    .option('--json <file>', 'also write every figure here')
    .action(compare)
    .parseAsync();
} catch (error) {
  console.error(`error: ${(error as Error).message}`);
  process.exitCode = 2;
}
