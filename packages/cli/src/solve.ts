import type { ParallelOptions, Plugin, Progress, Solution, SolveResult } from '@tutti-cp/all';
import { type Problem, type ReadOptions, readProblem } from '@tutti-cp/problems';
import { InputError } from '@tutti-cp/problems/files';
import { delayOptimisation } from './compiler-tuning.js';
import { inFile } from './failure.js';
import { readBytes } from './input/chunks.js';
import { interruption, secondsLeft } from './interruption.js';
import { type Choices, methodOf } from './methods/choices.js';
import { solveAutomatically, solveLocally } from './methods/local.js';
import { requireModules } from './modules.js';
import { saverFor } from './output/files.js';
import { methodLines } from './output/methods.js';
import { ProgressDisplay } from './output/progress.js';
import { jsonReport, textReport } from './output/report.js';
import { type PluginFlags, projectPlugins } from './plugins.js';
import { solverFor } from './solvers.js';
import { writeOutput } from './standard-output.js';

export interface SolveFlags extends Omit<ReadOptions, 'plugins'>, PluginFlags, Choices {
  /** In the units that the objective is reported in. */
  readonly absoluteGap?: number;
  readonly relativeGap?: number;
  readonly seed?: number;
  readonly strategy?: string;
  readonly workers?: number;
  readonly cluster?: string;
  readonly solveId?: string;
  readonly json?: boolean;
  readonly verbose?: boolean;
  readonly svg?: string;
  readonly csv?: string;
}

/** `tutti solve`. */
export async function solve(path: string, flags: SolveFlags): Promise<void> {
  if ((flags.workers ?? 1) > 1 || (flags.cluster ?? flags.strategy) !== undefined) requireModules();
  const plugins = await projectPlugins(flags);
  const method = methodOf(flags);
  if (flags.solveId !== undefined && flags.cluster === undefined) {
    throw new InputError('--solve-id needs --cluster');
  }
  delayOptimisation();
  const problem = await inFile(path, (): Promise<Problem> =>
    readProblem(path, readBytes(path), { ...flags, plugins }),
  );
  const save = saverFor(problem, path, flags);

  for (const note of problem.notes ?? []) console.error(`note: ${note}`);
  for (const warning of problem.warnings ?? []) console.error(`warning: ${warning}`);
  if (flags.cluster !== undefined) {
    const { clusterPlugin } = await import('./cluster.js');
    plugins.push(clusterPlugin(flags.cluster, flags.solveId));
  }
  const display = new ProgressDisplay(process.stderr, problem.measure ? Number : problem.inUnits);
  const result = await inFile(path, (): Promise<SolveResult> =>
    search(problem, plugins, { ...flags, method }, display),
  ).finally((): void => display.end());

  if (flags.verbose) for (const line of methodLines(result.statistics)) console.error(line);
  const fault = result.solution && problem.check(result.solution);
  if (fault !== undefined) throw new Error(`The solution does not fit ${path}: ${fault}`);
  const report = (flags.json ? jsonReport : textReport)(result, problem, process.uptime());
  // Whichever of the two fails, the other is not lost.
  try {
    save(result.solution);
  } finally {
    writeOutput(`${report}\n`);
  }
}

async function search(
  problem: Problem,
  plugins: readonly Plugin[],
  flags: SolveFlags,
  display: ProgressDisplay,
): Promise<SolveResult> {
  const strategy = flags.cluster === undefined ? flags.strategy : 'cluster';
  const solver = solverFor(problem.model, plugins, flags.workers, strategy);
  problem.configure?.(solver);
  const { measure } = problem;
  const options: ParallelOptions = {
    timeLimitSeconds: secondsLeft(flags.timeLimit),
    ...gapsOf(flags, problem),
    seed: flags.seed,
    goal: problem.goal,
    hint: problem.hint,
    signal: interruption(),
    onSolution: (solution: Solution, { bound }: Progress): void =>
      display.showSolution(measure?.(solution) ?? solution.objective, measure ? undefined : bound),
    onProgress: ({ bound }: Progress): void => display.showBound(measure ? undefined : bound),
  };
  const run = {
    auto: (): Promise<SolveResult> => solveAutomatically(solver, problem.model, options),
    exact: (): Promise<SolveResult> =>
      solver.solveAsync({ ...options, freeSearch: true, methods: [] }),
    local: (): Promise<SolveResult> => solveLocally(solver, options, flags),
    evolve: async (): Promise<SolveResult> =>
      (await import('./methods/evolve.js')).solveByEvolution(solver, options, flags),
  };
  const result = await run[flags.method]();
  return problem.conclude?.(result) ?? result;
}

function gapsOf(
  { absoluteGap, relativeGap, method }: SolveFlags,
  problem: Problem,
): ParallelOptions {
  if (absoluteGap === undefined && relativeGap === undefined) return {};
  if (method === 'local' || method === 'evolve') {
    throw new InputError(`--method ${method} proves no bound, so it cannot stop at a gap`);
  }
  if (problem.measure !== undefined)
    throw new InputError('this format has several objectives, so it cannot stop at a gap');
  return { absoluteGap: absoluteGap && absoluteGap / (problem.inUnits?.(1) ?? 1), relativeGap };
}
