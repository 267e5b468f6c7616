import { InputError } from '@tutti-cp/problems/files';

/** The exit status for a fault in the user's file or arguments. */
export const BAD_INPUT = 2;

/** The errors that blame the input. They go by name, so that `--help` need not load the solver. */
const FAULTS: readonly string[] = [
  'InputError',
  'FlatZincError',
  'ModelError',
  'SolverError',
  'OverflowError',
];

function isFault(error: unknown): error is Error {
  return error instanceof Error && FAULTS.includes(error.name);
}

/** Runs a step that works on a file, and puts the file and line before the message of a fault. */
export async function inFile<Result>(
  path: string,
  step: () => Result | Promise<Result>,
): Promise<Result> {
  try {
    return await step();
  } catch (error) {
    if (!isFault(error)) throw error;
    const { line } = error as { readonly line?: number };
    const file = path === '-' ? 'standard input' : path;
    throw new InputError(`${line === undefined ? file : `${file}:${line}`}: ${error.message}`);
  }
}

/** Shows bad input as one line. Any other error is Tutti's own, and keeps its stack trace. */
export async function runProgram(program: () => Promise<unknown>): Promise<void> {
  try {
    await program();
  } catch (error) {
    if (!isFault(error)) throw error;
    console.error(`error: ${error.message}`);
    process.exitCode = BAD_INPUT;
  }
}
