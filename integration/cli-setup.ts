import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';

export { MINIZINC } from '../tools/minizinc/driver.js';
export const TUTTI = 'packages/cli/bin/tutti.js';
export const FZN_TUTTI = 'packages/cli/bin/fzn-tutti.js';

/** A scratch folder for one test file, and ways to run programs with it as home and solver path. */
export function sandbox() {
  const folder = mkdtempSync(join(tmpdir(), 'tutti test-'));
  afterAll(() => rmSync(folder, { recursive: true }));
  const env = { ...process.env, HOME: folder, MZN_SOLVER_PATH: folder };
  const run = (program, args, input = '') =>
    spawnSync(program, args, { encoding: 'utf8', env, input, maxBuffer: Infinity });
  const write = (name, text) => {
    writeFileSync(join(folder, name), text, { mode: 0o755 });
    return join(folder, name);
  };
  return { folder, run, write, node: (...args) => run(process.execPath, args) };
}
