import { dirname, resolve } from 'node:path';
import { readTsv } from '../benchmark/index.js';

const STATUSES = ['sat', 'unsat', 'optimal', 'feasible'] as const;
const COLUMNS = ['name', 'tier', 'model', 'data', 'status', 'objective'] as const;

/** A model with its data, and what is known of its answer. */
export interface Instance {
  readonly name: string;
  readonly tier: string;
  /** The model, then the data if there is any. */
  readonly files: readonly string[];
  readonly status: (typeof STATUSES)[number];
  /** The optimum if the status is `optimal`; a value that can be reached if it is `feasible`. */
  readonly objective: number | undefined;
}

/** Reads a tab-separated list of instances. Paths in it are relative to the file; `-` means none. */
export function readManifest(path: string): Instance[] {
  const instances: Instance[] = [];
  for (const { line, cells } of readTsv(path, COLUMNS)) {
    const status = STATUSES.find((known: string): boolean => known === cells.status);
    if (status === undefined) {
      throw new Error(`${path}:${line}: the status must be one of ${STATUSES.join(', ')}`);
    }
    const hasObjective = status === 'optimal' || status === 'feasible';
    if (hasObjective && !/^-?\d+$/.test(cells.objective)) {
      throw new Error(`${path}:${line}: the objective "${cells.objective}" is not an integer`);
    }
    const files = [cells.model, cells.data]
      .filter((file: string): boolean => file !== '-' && file !== '')
      .map((file: string): string => resolve(dirname(path), file));
    const objective = hasObjective ? Number(cells.objective) : undefined;
    instances.push({ name: cells.name, tier: cells.tier, files, status, objective });
  }
  return instances;
}
