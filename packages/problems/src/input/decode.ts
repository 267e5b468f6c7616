/** The one place where bytes become text, so that every format accepts the same encodings. */
import { InputError } from './input-error.js';

/** Just below the longest string that JavaScript engines can hold. */
export const MAX_FILE_BYTES = 500_000_000;

/** What spreadsheets on Windows write in Western Europe and the Americas. */
const LEGACY_ENCODING = 'windows-1252';

export const ZIP_SIGNATURE = 'PK\x03\x04';

/** How files start that are often mistaken for text, and what to do about them. */
const SIGNATURES: readonly (readonly [string, string])[] = [
  [ZIP_SIGNATURE, 'a workbook or a zip archive: save the sheet as CSV, or unpack it'],
  ['\xd0\xcf\x11\xe0', 'a workbook in the old format: save it as .xlsx or CSV'],
  ['\x1f\x8b', 'compressed: unpack it with gunzip'],
];

export interface Decoded {
  /** It has no byte-order mark, and its lines end with a line feed alone. */
  readonly text: string;
  /** Says so if the encoding had to be guessed. */
  readonly warnings: readonly string[];
}

/** Throws if a file of this size would be refused, so that it need not be loaded first. */
export function checkFileSize(bytes: number): void {
  if (bytes <= MAX_FILE_BYTES) return;
  throw new InputError(`the file is over the limit of ${MAX_FILE_BYTES / 1e6} MB`);
}

/** Without a byte-order mark, UTF-16 shows in the zero byte of a first character from ASCII. */
export function utf16Encoding([first, second]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : undefined;
}

/** What the file marks counts first, then `encoding`, then UTF-8 if it fits, then Windows-1252. */
export function decode(bytes: Uint8Array, encoding?: string): Decoded {
  checkFileSize(bytes.length);
  const start = String.fromCharCode(...bytes.subarray(0, 4));
  for (const [signature, nature] of SIGNATURES) {
    if (start.startsWith(signature)) throw new InputError(`the file is ${nature}`);
  }
  const known = start.startsWith('\xef\xbb\xbf') ? 'utf-8' : (utf16Encoding(bytes) ?? encoding);
  const text = convert(bytes, known ?? 'utf-8', true);
  if (text !== undefined) return { text: tidy(text), warnings: [] };

  const damaged = tidy(convert(bytes, known ?? 'utf-8', false) as string);
  const line = lineAt(damaged, damaged.indexOf('\uFFFD'));
  if (known !== undefined) throw new InputError(`this line is not valid ${known}`, line);
  const warning = `line ${line} is not UTF-8, so the file is read as ${LEGACY_ENCODING}: if names look wrong, give --encoding`;
  return { text: tidy(convert(bytes, LEGACY_ENCODING, false) as string), warnings: [warning] };
}

/** The line that a position of the text is on, counting from 1. */
export function lineAt(text: string, position: number): number {
  let line = 1;
  for (let end = -1; (end = text.indexOf('\n', end + 1)) >= 0 && end < position;) line++;
  return line;
}

/** Nothing if `fatal` is set and the bytes are not valid. */
function convert(bytes: Uint8Array, encoding: string, fatal: boolean): string | undefined {
  try {
    const decoder = new TextDecoder(encoding, { fatal });
    if (decoder.encoding !== LEGACY_ENCODING) return decoder.decode(bytes);
    // Unless it streams, Node 20 takes this encoding for Latin-1, and loses characters such as €.
    return decoder.decode(bytes, { stream: true });
  } catch (error) {
    if (error instanceof TypeError) return undefined;
    if (!(error instanceof RangeError)) throw error;
    throw new InputError(
      `--encoding: ${JSON.stringify(encoding)} is unknown; examples are windows-1250 and shift_jis`,
    );
  }
}

function tidy(text: string): string {
  if (text.includes('\0')) throw new InputError('the file is not text in UTF-8 or UTF-16');
  // Old DOS programs end a file with Ctrl-Z.
  const body = text.slice(
    text.startsWith('\uFEFF') ? 1 : 0,
    text.endsWith('\x1a') ? -1 : undefined,
  );
  return body.includes('\r') ? body.replace(/\r\r?\n|\r/g, '\n') : body;
}
