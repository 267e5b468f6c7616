import { type Model, ModelError, Solution } from '@tutti-cp/concert';
import { SolverError } from '@tutti-cp/solver';
import { refusal, requireWhole } from '@tutti-cp/solver/orchestration';
import { type PoolOptions, SolutionPool } from './solution-pool.js';

const FORMAT = 'tutti-pool';
/** Goes up when a release writes something that earlier ones would misread. */
const VERSION = 1;

/** A pool as plain data. Each solution is the values of the model's variables, in order. */
export interface PoolJson {
  readonly format: typeof FORMAT;
  readonly version: number;
  readonly name: string;
  readonly solutions: readonly (readonly number[])[];
}

/** The name and the members of the pool, ready for `JSON.stringify`. */
export function poolToJson(pool: SolutionPool): PoolJson {
  if (!(pool instanceof SolutionPool)) throw refusal('pool', 'a SolutionPool', pool);
  const solutions = pool.toArray().map((member: Solution): number[] => member.toArray());
  return { format: FORMAT, version: VERSION, name: pool.getName(), solutions };
}

/** Rebuilds what `poolToJson` gave. A solution that does not satisfy the model is an error. */
export function poolFromJson(data: unknown, model: Model, options?: PoolOptions): SolutionPool {
  const pool = new SolutionPool(model, options);
  if (typeof data !== 'object' || data === null) {
    throw refusal('a saved pool', 'an object, as from JSON.parse', data);
  }
  const { format, version, name = '', solutions } = data as Partial<PoolJson>;
  if (format !== FORMAT) throw refusal('format', `"${FORMAT}"`, format);
  if (requireWhole('version', version as number, 1) > VERSION) {
    throw new SolverError(
      `the pool has version ${version}, but this release reads up to ${VERSION}: update Tutti`,
    );
  }
  if (typeof name !== 'string') throw refusal('name', 'a string', name);
  if (!Array.isArray(solutions)) throw refusal('solutions', 'an array', solutions);
  for (const [position, values] of solutions.entries()) {
    const path = `solutions[${position}]`;
    if (!Array.isArray(values)) throw refusal(path, 'an array', values);
    const odd = values.findIndex((value: unknown): boolean => !Number.isInteger(value));
    if (odd >= 0) throw refusal(`${path}[${odd}]`, 'an integer', values[odd]);
    try {
      pool.add(new Solution(model, values));
    } catch (error) {
      if (!(error instanceof ModelError || error instanceof SolverError)) throw error;
      throw new SolverError(`${path}: ${error.message}`, { cause: error });
    }
  }
  return pool.setName(name);
}
