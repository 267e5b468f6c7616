import { writeSync } from 'node:fs';
import { InputError } from '@tutti-cp/problems/files';
import { fileFault } from './input/file-fault.js';

const STANDARD_OUTPUT = 1;
const RETRY_MILLISECONDS = 1;

/**
 * Writes at once, and waits for a slow reader. `process.stdout` takes several milliseconds to set up,
 * and queues without limit while the search keeps the thread.
 */
export function writeOutput(text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(STANDARD_OUTPUT, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      // The reader has seen enough, as `head` does.
      if (code === 'EPIPE') process.exit(0);
      if (code !== 'EAGAIN')
        throw new InputError(`cannot write to standard output: ${fileFault(error)}`);
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MILLISECONDS);
    }
  }
}
