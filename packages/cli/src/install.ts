import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { packagePath, version } from './installation.js';
import { EXTRA_FLAGS, STANDARD_FLAGS } from './minizinc/flags.js';
import { libraryFor } from './minizinc/library.js';
import { writeInto } from './output/folders.js';
import { type PluginFlags, pluginPackages } from './plugins.js';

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
function launcher(command: readonly string[]): string {
  return `#!/bin/sh
node=${quoted(process.execPath)}
[ -x "$node" ] || node=node
exec "$node" ${command.map(quoted).join(' ')} "$@"
`;
}

function configuration(executable: string | string[], mznlib: string): string {
  const fields = {
    id: 'org.tutti-cp.tutti',
    name: 'Tutti',
    description: 'A clause-learning constraint solver in TypeScript',
    version: version(),
    executable,
    mznlib,
    tags: ['cp', 'lcg', 'int'],
    stdFlags: STANDARD_FLAGS,
    extraFlags: EXTRA_FLAGS,
    supportsMzn: false,
    supportsFzn: true,
    needsSolns2Out: true,
  };
  return `${JSON.stringify(fields, null, 2)}\n`;
}

/** `tutti minizinc install`. With plugins, the solver is bound to their project, from wherever MiniZinc is run. */
export async function install(flags: { readonly dir?: string } & PluginFlags): Promise<void> {
  const folder = resolve(flags.dir ?? userSolverFolder());
  const packages = await pluginPackages(flags);
  const own =
    flags.plugins === false
      ? ['--no-plugins']
      : packages.length > 0
        ? ['--project', process.cwd()]
        : [];
  const command = [packagePath('bin/fzn-tutti.js'), ...own];
  // Windows cannot start a script by itself.
  const executable = isWindows
    ? [process.execPath, ...command]
    : writeInto(folder, 'tutti.sh', launcher(command), 0o755);
  console.log(
    `Wrote ${writeInto(folder, 'tutti.msc', configuration(executable, libraryFor(packages, folder)))}`,
  );
  for (const { name } of packages) console.log(`It has the plugins of ${name}.`);
  if (folder !== userSolverFolder()) console.log(`Put ${folder} on MZN_SOLVER_PATH.`);
  console.log('Try: minizinc --solver tutti model.mzn');
}
