import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, readdirSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { minizinc } from './driver.js';
import type { Instance } from './manifest.js';
import type { FlatZincSolver } from './solvers.js';

/** Makes solvers print the model's decision variables as data, which can be fed back to check them. */
const OUTPUT_FLAGS = ['--output-mode', 'dzn', '--output-objective'];

export type Sense = 'satisfy' | 'minimize' | 'maximize';

/** An instance as one solver's library flattens it. */
export interface Compiled {
  readonly flatZinc: string;
  /** The model with which MiniZinc turns the solver's output into data. */
  readonly outputModel: string;
  readonly sense: Sense;
}

/** Flattens instances for one solver. It keeps the results until the instance or the library changes. */
export class Compiler {
  private readonly solver: FlatZincSolver;
  private readonly folder: string;
  private readonly toolchainDigest: string;

  constructor(solver: FlatZincSolver, cache: string) {
    this.solver = solver;
    this.folder = join(cache, fileName(solver.label));
    this.toolchainDigest = digest(minizinc(['--version']), filesUnder(solver.library));
    mkdirSync(this.folder, { recursive: true });
  }

  compile(instance: Instance): Compiled {
    const name = `${fileName(instance.name)}.${digest(this.toolchainDigest, instance.files)}`;
    const flatZinc = join(this.folder, `${name}.fzn`);
    const outputModel = join(this.folder, `${name}.ozn`);
    if (!existsSync(flatZinc)) {
      // An interrupted compilation must not leave half a file under the final name.
      const partial = `${flatZinc}.${process.pid}.partial`;
      const targets = ['--fzn', partial, '--ozn', outputModel];
      minizinc([
        '--solver',
        this.solver.configFile,
        '-c',
        ...OUTPUT_FLAGS,
        ...targets,
        ...instance.files,
      ]);
      renameSync(partial, flatZinc);
    }
    return { flatZinc, outputModel, sense: senseOf(readFileSync(flatZinc, 'latin1')) };
  }
}

function senseOf(flatZinc: string): Sense {
  const solveItem = /\b(minimize|maximize) [^\s;]+;\s*$|"method"\s*:\s*"(minimize|maximize)"/;
  const match = solveItem.exec(flatZinc.slice(-1000));
  return (match?.[1] ?? match?.[2] ?? 'satisfy') as Sense;
}

function fileName(label: string): string {
  return label.toLowerCase().replace(/[^\w.]+/g, '-');
}

function filesUnder(folder: string | undefined): string[] {
  if (folder === undefined) return [];
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((file: string): string => join(folder, file))
    .filter((path: string): boolean => statSync(path).isFile())
    .sort();
}

function digest(seed: string, files: readonly string[]): string {
  const hash = createHash('sha256').update(seed);
  for (const file of files) hash.update(readFileSync(file));
  return hash.digest('hex').slice(0, 8);
}
