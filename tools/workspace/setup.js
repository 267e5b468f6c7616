/** Installs the dependencies if they are missing or out of date, then builds. Needs only Node. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/** @param {string} command */
function run(command) {
  const { status } = spawnSync(command, { cwd: ROOT, shell: true, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/**
 * @param {string} lockFile
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function packagesOf(lockFile) {
  const path = join(ROOT, lockFile);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

const installed = packagesOf('node_modules/.package-lock.json');
const isUpToDate = Object.entries(packagesOf('package-lock.json')).every(
  ([path, { version, optional }]) =>
    path === '' || (path in installed ? installed[path].version === version : optional),
);

if (!isUpToDate) run('npm ci --include=dev --ignore-scripts --prefer-offline');
run('npm run --silent build');
