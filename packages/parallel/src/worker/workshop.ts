import { type Constraint, modelFromJson } from '@tutti-cp/concert';
import {
  type EnumerationOptions,
  type FilterLevel,
  type Plugin,
  Solver,
  SolverError,
} from '@tutti-cp/solver';
import { type SharedSearch, kindsOf } from '@tutti-cp/solver/orchestration';
import type { Job, PluginName, Problem } from '../job/job.js';
import { Unpacker } from '../job/unpacker.js';

/** A worker's copy of a problem, with the solver that has it extracted from one solve to the next. */
export class Workshop {
  readonly solver: Solver;
  private readonly unpacker: Unpacker;

  constructor(problem: Problem, plugins: readonly Plugin[]) {
    const kinds = kindsOf(plugins);
    const model = modelFromJson(JSON.parse(problem.model), { kinds });
    this.solver = new Solver(model, { plugins });
    this.unpacker = new Unpacker(model, this.solver.registry, kinds);
    const levels = this.unpacker.unpack(problem.filterLevels);
    for (const [subject, level] of levels as [Constraint | string, FilterLevel][]) {
      if (typeof subject === 'string') this.solver.setDefaultFilterLevel(subject, level);
      else this.solver.setFilterLevel(subject, level);
    }
  }

  start({ options, mode }: Job): SharedSearch {
    const given = this.unpacker.unpack(options) as EnumerationOptions;
    return this.solver.startShared(given, mode !== 'best');
  }
}

/** The plugin of that name: one that the worker has, or else an export of its module. */
export async function findPlugin(
  { name, module }: PluginName,
  own: readonly Plugin[],
): Promise<Plugin> {
  const isIt = (value: unknown): value is Plugin =>
    (value as Plugin | undefined)?.name === name && Array.isArray((value as Plugin).extensions);
  const plugin = own.find(isIt);
  if (plugin !== undefined) return plugin;
  const refusal = (reason: string): SolverError =>
    new SolverError(`a worker cannot load the plugin "${name}": ${reason}`);
  if (module === undefined) {
    throw refusal('export it from a module of its own, and give it module: import.meta.url');
  }
  let exported: object;
  try {
    exported = await (await import('#threads')).importPlugin(module);
  } catch (error) {
    throw refusal(error instanceof Error ? error.message : String(error));
  }
  const found = Object.values(exported).flat().find(isIt);
  if (found === undefined) throw refusal(`${module} does not export it`);
  return found;
}
