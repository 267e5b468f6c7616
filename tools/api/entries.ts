import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT: string = fileURLToPath(new URL('../..', import.meta.url));

/** Something that users can import. */
export interface Entry {
  /** Such as `@tutti-cp/solver/testing`. */
  readonly specifier: string;
  /** The folder of its package. */
  readonly folder: string;
  /** Its declaration file. Where Node has more than browsers do, it is Node's. */
  readonly declarations: string;
}

interface Target {
  readonly types?: string;
  readonly node?: Target;
}

interface Manifest {
  readonly name: string;
  readonly exports: Record<string, Target>;
}

/** The entry points of all packages, from `exports` in their package.json. */
export function entries(): Entry[] {
  return readdirSync(join(ROOT, 'packages')).flatMap((child: string): Entry[] => {
    const folder = join(ROOT, 'packages', child);
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as Manifest;
    return Object.entries(manifest.exports).flatMap(([path, target]: [string, Target]): Entry[] => {
      const { types } = target.node ?? target;
      if (types === undefined) return [];
      return [
        { specifier: manifest.name + path.slice(1), folder, declarations: join(folder, types) },
      ];
    });
  });
}
