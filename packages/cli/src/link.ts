/**
 * `tutti link`. An install of `tutti-cp` keeps Tutti's packages inside itself, where a plugin cannot find its peers.
 * This gives the project packages of the same names that lead there.
 */
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, join, relative, sep } from 'node:path';
import { InputError } from '@tutti-cp/problems/files';
import { packagePath } from './installation.js';
import { writeInto } from './output/folders.js';

const LINKS = 'tutti-links';
const SCOPE = '@tutti-cp/';

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly exports?: unknown;
  dependencies?: Record<string, string>;
  readonly devDependencies?: Record<string, string>;
}

export function link(project: string = process.cwd()): void {
  const manifest = manifestIn(project);
  const host = join(project, 'node_modules', 'tutti-cp');
  if (!existsSync(host))
    throw new InputError(
      `${project} does not have tutti-cp; packages that come as tarballs need no links`,
    );
  for (const name of Object.keys(manifestIn(host).dependencies ?? {}).filter(
    (each: string): boolean => each.startsWith(SCOPE),
  )) {
    const folder = `${LINKS}/${name.slice(SCOPE.length)}`;
    forward(join(host, 'node_modules', name), join(project, folder));
    delete manifest.devDependencies?.[name];
    (manifest.dependencies ??= {})[name] = `file:${folder}`;
  }
  writeInto(project, 'package.json', `${JSON.stringify(manifest, undefined, 2)}\n`);
  console.log(
    `Wrote ${LINKS}/, and added it to package.json. Now install a plugin, or run "npm install".`,
  );
  if (!realpathSync(packagePath('')).startsWith(realpathSync(host)))
    console.log('In this project, run Tutti as "npx tutti".');
}

/** A package with the same entry points, each of which exports all that the real one does. */
function forward(source: string, folder: string): void {
  const { name, version, exports } = manifestIn(source);
  const targetsOf = (value: unknown): string[] =>
    typeof value === 'string' ? [value] : Object.values(value ?? {}).flatMap(targetsOf);
  for (const target of targetsOf(exports).filter((each: string): boolean =>
    /\.(js|d\.ts)$/.test(each),
  )) {
    const path = relative(
      dirname(join(folder, target)),
      join(source, target.replace(/\.d\.ts$/, '.js')),
    );
    writeInto(folder, target, `export * from ${JSON.stringify(path.replaceAll(sep, '/'))};\n`);
  }
  // Projects often leave a folder named dist out of git.
  writeInto(folder, '.gitignore', '!dist/\n');
  writeInto(
    folder,
    'package.json',
    `${JSON.stringify({ name, version, type: 'module', exports }, undefined, 2)}\n`,
  );
}

function manifestIn(folder: string): Manifest {
  const path = join(folder, 'package.json');
  try {
    return JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, '')) as Manifest;
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${(error as Error).message}`);
  }
}
