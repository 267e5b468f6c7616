/** Reads files, and standard input for `-`. */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { InputError, checkFileSize, decode, utf16Encoding } from '@tutti-cp/problems/files';
import { fileFault } from './file-fault.js';

const STANDARD_INPUT = 0;
const CHUNK_BYTES = 1 << 18;

/** A whole file. One that is too large is refused as soon as that shows. */
export function readBytes(path: string): Uint8Array {
  return Buffer.concat([...rawChunks(path, checkFileSize)]);
}

/** A file as successive chunks of UTF-8. */
export function* readChunks(path: string): Generator<Uint8Array, void> {
  const chunks = rawChunks(path);
  for (const first of chunks) {
    if (utf16Encoding(first) === undefined) yield first;
    else yield Buffer.from(decode(Buffer.concat([first, ...chunks])).text);
    yield* chunks;
  }
}

function* rawChunks(path: string, checkSize?: (bytes: number) => void): Generator<Buffer, void> {
  let file: number | undefined;
  try {
    file = path === '-' ? STANDARD_INPUT : openSync(path, 'r');
    checkSize?.(fstatSync(file).size);
    for (let total = 0; ;) {
      const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
      const length = readSync(file, chunk);
      if (length === 0) return;
      total += length;
      checkSize?.(total);
      // A pipe may give a few bytes at a time, which should not each keep a whole chunk alive.
      yield length === CHUNK_BYTES ? chunk : Buffer.from(chunk.subarray(0, length));
    }
  } catch (error) {
    throw new InputError(fileFault(error));
  } finally {
    if (file !== undefined && file !== STANDARD_INPUT) closeSync(file);
  }
}
