import { mkdirSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { InputError, fileFault } from '../input/input-error.js';
import { packagePath, version } from '../installation.js';
import { STANDARD_FLAGS } from './flags.js';

const isWindows = process.platform === 'win32';

function userSolverFolder(): string {
  return isWindows
    ? join(process.env.APPDATA ?? homedir(), 'MiniZinc', 'solvers')
    : join(homedir(), '.minizinc', 'solvers');
}

function configuration(): object {
  const script = packagePath('bin/fzn-tutti.js');
  const flatZincEntry = createRequire(import.meta.url).resolve('@tutti-cp/flatzinc');
  return {
    id: 'org.tutti-cp.tutti',
    name: 'Tutti',
    description: 'A clause-learning constraint solver in TypeScript',
    version: version(),
    // Windows cannot start a script by itself.
    executable: isWindows ? [process.execPath, script] : script,
    mznlib: resolve(flatZincEntry, '../../mznlib'),
    tags: ['cp', 'lcg', 'int'],
    stdFlags: STANDARD_FLAGS,
    supportsMzn: false,
    supportsFzn: true,
    needsSolns2Out: true,
  };
}

/** `tutti minizinc install`. */
export function install(chosenFolder: string | undefined): void {
  const folder = resolve(chosenFolder ?? userSolverFolder());
  const path = join(folder, 'tutti.msc');
  const text = `${JSON.stringify(configuration(), null, 2)}\n`;
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(path, text);
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${fileFault(error)}`);
  }
  console.log(`Wrote ${path}`);
  if (folder !== userSolverFolder()) console.log(`Put ${folder} on MZN_SOLVER_PATH.`);
  console.log('Try: minizinc --solver tutti model.mzn');
}
