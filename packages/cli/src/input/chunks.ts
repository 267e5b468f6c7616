import { closeSync, openSync, readSync } from 'node:fs';
import { InputError, fileFault } from './input-error.js';
import { STANDARD_INPUT, decode, utf16ByteOrder } from './text.js';

const CHUNK_BYTES = 1 << 18;

/** A file, or standard input for `-`, as successive chunks of UTF-8. */
export function* readChunks(path: string): Generator<Uint8Array, void> {
  const chunks = rawChunks(path);
  for (const first of chunks) {
    if (utf16ByteOrder(first) === undefined) yield first;
    else yield Buffer.from(decode(Buffer.concat([first, ...chunks])));
    yield* chunks;
  }
}

function* rawChunks(path: string): Generator<Buffer, void> {
  let file: number | undefined;
  try {
    file = path === '-' ? STANDARD_INPUT : openSync(path, 'r');
    for (;;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(file, chunk);
      if (length === 0) return;
      yield chunk.subarray(0, length);
    }
  } catch (error) {
    throw new InputError(fileFault(error));
  } finally {
    if (file !== undefined && file !== STANDARD_INPUT) closeSync(file);
  }
}
