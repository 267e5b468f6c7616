import { spawnSync } from 'node:child_process';

/** The MiniZinc to run: the one that the environment names, or else that on the PATH. */
export const MINIZINC: string = process.env.MINIZINC ?? 'minizinc';

const TIMEOUT_MILLISECONDS = 600_000;

/** Runs `minizinc` and returns its standard output; a failure throws with MiniZinc's message. */
export function minizinc(args: readonly string[], input: string = ''): string {
  const { error, status, stdout, stderr } = spawnSync(MINIZINC, args, {
    input,
    encoding: 'utf8',
    maxBuffer: Infinity,
    timeout: TIMEOUT_MILLISECONDS,
  });
  if (error !== undefined) throw new Error(`could not run ${MINIZINC}: ${error.message}`);
  if (status !== 0) throw new Error(`minizinc failed: ${stderr.trim().slice(-600)}`);
  return stdout;
}
