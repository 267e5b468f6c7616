/** The one place where files become text, so that every format accepts the same encodings. */
import { constants, isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { InputError, fileFault } from './input-error.js';

export const STANDARD_INPUT = 0;
const LINE_FEED = 0x0a;

/** The text of a file, or of standard input for `-`. */
export function readText(path: string): string {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path === '-' ? STANDARD_INPUT : path);
  } catch (error) {
    throw new InputError(fileFault(error));
  }
  return decode(bytes);
}

/** Decodes UTF-8 or UTF-16, drops a byte-order mark, and ends every line with a line feed alone. */
export function decode(bytes: Buffer): string {
  if (bytes.length > constants.MAX_STRING_LENGTH) {
    throw new InputError(`the file is over the limit of ${constants.MAX_STRING_LENGTH} bytes`);
  }
  const text = (decodeUtf16(bytes) ?? decodeUtf8(bytes)).replace(/^\uFEFF/, '');
  if (text.includes('\0')) throw new InputError('the file is not text in UTF-8 or UTF-16');
  return text.includes('\r') ? text.replace(/\r+\n|\r/g, '\n') : text;
}

/** Without a byte-order mark, UTF-16 shows in the zero byte of a first character from ASCII. */
export function utf16ByteOrder([first, second]: Uint8Array): 'little' | 'big' | undefined {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'little';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'big' : undefined;
}

function decodeUtf16(bytes: Buffer): string | undefined {
  const order = utf16ByteOrder(bytes);
  if (order === undefined) return undefined;
  if (bytes.length % 2 === 1) throw new InputError('the file ends inside a UTF-16 character');
  return (order === 'little' ? bytes : Buffer.from(bytes).swap16()).toString('utf16le');
}

function decodeUtf8(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString('utf8');
  let line = 1;
  for (let start = 0, end; (end = bytes.indexOf(LINE_FEED, start)) >= 0; start = end + 1, line++) {
    if (!isUtf8(bytes.subarray(start, end))) break;
  }
  throw new InputError('this line is not valid UTF-8: save the file as UTF-8', line);
}
