import { existsSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';
import type { LoadedPackage } from '../plugins.js';
import { InputError } from '@tutti-cp/problems/files';
import { writeInto } from '../output/folders.js';

/** Tutti's own library; or, since MiniZinc takes only one, a copy in `folder` with the `mznlib` of each plugin laid over it. */
export function libraryFor(packages: readonly LoadedPackage[], folder: string): string {
  const own = resolve(createRequire(import.meta.url).resolve('@tutti-cp/flatzinc'), '../../mznlib');
  const offers = packages.filter((each: LoadedPackage): boolean =>
    existsSync(join(each.folder, 'mznlib')),
  );
  if (offers.length === 0) return own;
  const filesIn = (source: string): string[] =>
    readdirSync(source).filter((file: string): boolean => file.endsWith('.mzn'));
  const sources = new Map(filesIn(own).map((file: string): [string, string] => [file, own]));
  for (const source of offers.map((each: LoadedPackage): string => join(each.folder, 'mznlib'))) {
    for (const file of filesIn(source)) {
      if ((sources.get(file) ?? own) !== own)
        throw new InputError(`both ${sources.get(file)} and ${source} have ${file}`);
      sources.set(file, source);
    }
  }
  const library = join(folder, 'tutti-mznlib');
  rmSync(library, { recursive: true, force: true });
  for (const [file, source] of sources) writeInto(library, file, readFileSync(join(source, file)));
  return library;
}
