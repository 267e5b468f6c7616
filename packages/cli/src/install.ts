import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError } from '@tutti-cp/problems/files';
import { fileFault } from './input/file-fault.js';
import { packagePath, version } from './installation.js';
import { EXTRA_FLAGS, STANDARD_FLAGS } from './minizinc/flags.js';

const isWindows = process.platform === 'win32';

function userSolverFolder(): string {
  return isWindows
    ? join(process.env.APPDATA ?? homedir(), 'MiniZinc', 'solvers')
    : join(homedir(), '.minizinc', 'solvers');
}

/** `text` as one word of a shell command. */
function quoted(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

/**
 * A desktop IDE has no `node` on its PATH, so this names the Node that is running. An upgrade may
 * remove that one, and then the PATH is the best guess.
 */
function launcher(script: string): string {
  return `#!/bin/sh
node=${quoted(process.execPath)}
[ -x "$node" ] || node=node
exec "$node" ${quoted(script)} "$@"
`;
}

function configuration(executable: string | string[]): string {
  const flatZincEntry = createRequire(import.meta.url).resolve('@tutti-cp/flatzinc');
  const fields = {
    id: 'org.tutti-cp.tutti',
    name: 'Tutti',
    description: 'A clause-learning constraint solver in TypeScript',
    version: version(),
    executable,
    mznlib: resolve(flatZincEntry, '../../mznlib'),
    tags: ['cp', 'lcg', 'int'],
    stdFlags: STANDARD_FLAGS,
    extraFlags: EXTRA_FLAGS,
    supportsMzn: false,
    supportsFzn: true,
    needsSolns2Out: true,
  };
  return `${JSON.stringify(fields, null, 2)}\n`;
}

/** Writes a file, and gives its path. */
function write(folder: string, name: string, text: string, mode?: number): string {
  const path = join(folder, name);
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, text, { mode });
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${fileFault(error)}`);
  }
  return path;
}

/** `tutti minizinc install`. */
export function install(chosenFolder: string | undefined): void {
  const folder = resolve(chosenFolder ?? userSolverFolder());
  const script = packagePath('bin/fzn-tutti.js');
  // Windows cannot start a script by itself.
  const executable = isWindows
    ? [process.execPath, script]
    : write(folder, 'tutti.sh', launcher(script), 0o755);
  console.log(`Wrote ${write(folder, 'tutti.msc', configuration(executable))}`);
  if (folder !== userSolverFolder()) console.log(`Put ${folder} on MZN_SOLVER_PATH.`);
  console.log('Try: minizinc --solver tutti model.mzn');
}
