/** Packs the workspace's packages, and makes projects outside the repository that install them. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

// npm passes its own settings down, and with them the workspace as the place to install into.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_config_(local_)?prefix|npm_config_workspace|INIT_CWD)/.test(name),
  ),
);

export function run(cwd, program, ...args) {
  return execFileSync(program, args, {
    cwd,
    env,
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'pipe'],
  });
}

/** The path of the tarball of the package in `folder`. */
export function pack(folder, destination) {
  const [{ filename }] = JSON.parse(
    run(folder, 'npm', 'pack', '--json', '--ignore-scripts', '--pack-destination', destination),
  );
  return join(destination, filename);
}

export function install(folder, ...specifications) {
  run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', ...specifications);
}

export function newProject(folder, specifications, files) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    join(folder, 'package.json'),
    JSON.stringify({ name: 'user', private: true, type: 'module' }),
  );
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  install(folder, ...specifications);
  return folder;
}
