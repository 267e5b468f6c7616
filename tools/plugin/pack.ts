import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PACKAGES = fileURLToPath(new URL('../../packages', import.meta.url));
const SCOPE = '@tutti-cp/';

/** The tarballs of the packages in those folders, and of all of Tutti's that they need, by the packages' names. */
export function packInto(destination: string, chosen: readonly string[]): Map<string, string> {
  const names = new Set(chosen);
  const tarballs = new Map<string, string>();
  mkdirSync(destination, { recursive: true });
  for (const name of names) {
    const cwd = join(PACKAGES, name);
    if (!/^[\w-]+$/.test(name) || !existsSync(cwd))
      throw new RangeError(`Tutti has no package "${name}"`);
    const { dependencies, peerDependencies } = JSON.parse(
      readFileSync(join(cwd, 'package.json'), 'utf8'),
    );
    for (const other of Object.keys({ ...dependencies, ...peerDependencies }))
      if (other.startsWith(SCOPE)) names.add(other.slice(SCOPE.length));
    // On Windows npm is a script, so it is run through Node where it says where it is.
    const [program, ...start] = process.env.npm_execpath?.endsWith('npm-cli.js')
      ? [process.execPath, process.env.npm_execpath]
      : ['npm'];
    const report = execFileSync(
      program,
      [...start, 'pack', '--json', '--ignore-scripts', '--pack-destination', destination],
      { cwd, encoding: 'utf8' },
    );
    tarballs.set(SCOPE + name, JSON.parse(report)[0].filename);
  }
  return tarballs;
}
