/// <reference types="node" />
import type { Model } from '@tutti-cp/concert';
import { SolverError } from '@tutti-cp/solver';
import { refusal } from '@tutti-cp/solver/orchestration';
import { poolFromJson, poolToJson } from '../pool/json.js';
import { type PoolOptions, SolutionPool } from '../pool/solution-pool.js';

/** Node's modules are asked for on use, so that programs which save nothing start sooner. */
function files(): typeof import('node:fs') {
  return process.getBuiltinModule('node:fs');
}

function failure(action: string, path: string, cause: unknown): SolverError {
  return new SolverError(`cannot ${action} ${path}: ${(cause as Error).message}`, { cause });
}

/**
 * Writes the pool as JSON. The text is flushed to a file beside `path`, which then takes its place,
 * so after a crash `path` holds either the old pool or the new one.
 */
export function savePool(pool: SolutionPool, path: string): void {
  if (!(pool instanceof SolutionPool)) throw refusal('savePool: pool', 'a SolutionPool', pool);
  if (typeof path !== 'string') throw refusal('savePool: path', 'a string', path);
  const { existsSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } = files();
  const text = `${JSON.stringify(poolToJson(pool))}\n`;
  let draft: string | undefined;
  try {
    const exists = existsSync(path);
    const target = exists ? realpathSync(path) : path;
    const mode = exists ? statSync(target).mode : undefined;
    draft = `${target}.${crypto.randomUUID()}.tmp`;
    writeFileSync(draft, text, { flag: 'wx', flush: true, mode });
    renameSync(draft, target);
  } catch (error) {
    if (draft !== undefined && existsSync(draft)) rmSync(draft);
    throw failure('save', path, error);
  }
}

/** Reads what `savePool` wrote. Each solution must satisfy the model. */
export function loadPool(path: string, model: Model, options?: PoolOptions): SolutionPool {
  if (typeof path !== 'string') throw refusal('loadPool: path', 'a string', path);
  try {
    const text = new TextDecoder('utf-8', { fatal: true }).decode(files().readFileSync(path));
    return poolFromJson(JSON.parse(text), model, options);
  } catch (error) {
    throw failure('load', path, error);
  }
}
