/** The executable that MiniZinc calls. */
import type { Plugin } from '@tutti-cp/all';
import { type FlatZinc, readFlatZinc, runFlatZinc } from '@tutti-cp/flatzinc';
import { delayOptimisation } from './compiler-tuning.js';
import { inFile, runProgram } from './failure.js';
import { readChunks } from './input/chunks.js';
import { version } from './installation.js';
import { interruption, secondsLeft } from './interruption.js';
import { type Flags, USAGE, parseFlags } from './minizinc/flags.js';
import { requireModules } from './modules.js';
import { methodLines } from './output/methods.js';
import { projectPlugins } from './plugins.js';
import { solverFor } from './solvers.js';
import { writeOutput } from './standard-output.js';

class OutOfTime extends Error {}

/** The file, unless the time limit passes while it is read. */
function readInTime(
  { path, timeLimitSeconds }: Flags,
  plugins: readonly Plugin[],
): FlatZinc | undefined {
  function* chunks(): Generator<Uint8Array, void> {
    for (const chunk of readChunks(path)) {
      if (secondsLeft(timeLimitSeconds) === 0) throw new OutOfTime();
      yield chunk;
    }
  }
  try {
    return readFlatZinc(chunks(), { plugins });
  } catch (error) {
    if (error instanceof OutOfTime) return undefined;
    throw error;
  }
}

function log(line: string): void {
  console.error(`% ${line}`);
}

async function solve(flags: Flags, plugins: readonly Plugin[]): Promise<void> {
  delayOptimisation();
  const flatZinc = readInTime(flags, plugins);
  if (flatZinc === undefined) return writeOutput('=====UNKNOWN=====\n');
  const { model, warnings } = flatZinc;
  const readSeconds = process.uptime();
  for (const warning of warnings) console.error(`warning: ${warning}`);
  if (flags.verbose) {
    const size = `${model.variables.length} variables and ${model.constraints.size} constraints`;
    log(`read ${size} in ${readSeconds.toFixed(2)} s`);
  }
  const solver = solverFor(model, plugins, flags.workers);
  const { status, stoppedBy, statistics } = await runFlatZinc(flatZinc, solver, {
    ...flags,
    timeLimitSeconds: secondsLeft(flags.timeLimitSeconds),
    signal: interruption(),
    readSeconds,
    write: writeOutput,
    log: flags.verbose ? log : undefined,
  });
  if (flags.verbose) for (const line of methodLines(statistics)) log(line);
  if (flags.verbose) log(stoppedBy === undefined ? status : `${status}, stopped by ${stoppedBy}`);
}

export const finished: Promise<void> = runProgram(async (): Promise<void> => {
  const flags = parseFlags(process.argv.slice(2));
  if (flags === 'help') return writeOutput(USAGE);
  if (flags === 'version') return writeOutput(`${version()}\n`);
  if ((flags.workers ?? 1) > 1) requireModules();
  const plugins = await projectPlugins(flags);
  await inFile(flags.path, (): Promise<void> => solve(flags, plugins));
});
