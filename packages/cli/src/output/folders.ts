import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '@tutti-cp/problems/files';
import { fileFault } from '../input/file-fault.js';

/** Writes a file, with any folders that it needs, and gives its path. */
export function writeInto(
  folder: string,
  name: string,
  text: string | Uint8Array,
  mode?: number,
): string {
  const path = join(folder, name);
  try {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text, { mode });
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${fileFault(error)}`);
  }
  return path;
}
