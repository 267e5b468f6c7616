import { chooseFormat } from './formats/choice.js';
import { type Decoded, ZIP_SIGNATURE, checkFileSize, decode } from './input/decode.js';
import { InputError } from './input/input-error.js';
import type { Account, Problem, Settings } from './problem.js';

/** How to read a problem file. By default the format and the encoding are recognised. */
export interface ReadOptions extends Settings {
  /** By default, it is recognised from the file's name or its text. */
  readonly format?: string;
  /** The encoding of a file that has no byte-order mark, by its label in the Encoding Standard. */
  readonly encoding?: string;
  /** The name of a workbook's sheet, or its number from 1. */
  readonly sheet?: string;
}

const SETTINGS: readonly (keyof Settings)[] = [
  'container',
  'rotate',
  'fewest',
  'kerf',
  'supported',
  'column',
  'exactDistances',
  'decimal',
  'vehicles',
  'capacity',
  'speed',
  'instance',
];

/** The problem in a file of any format. The error for a bad file has a `line`, where there is one. */
export async function readProblem(
  fileName: string,
  bytes: Uint8Array,
  options: ReadOptions = {},
): Promise<Problem> {
  const { text, notes = [], warnings } = await textOf(bytes, options);
  if (!/\S/.test(text)) throw new InputError('the file is empty');
  const format = await chooseFormat(options.format, fileName, text, options);
  for (const setting of SETTINGS) {
    if (options[setting] === undefined || format.settings?.includes(setting)) continue;
    const flag = setting.replace(/[A-Z]/, '-$&').toLowerCase();
    throw new InputError(`--${flag} does not apply to this format`);
  }
  const problem = format.read(text, options);
  return {
    ...problem,
    notes: [...notes, ...(problem.notes ?? [])],
    warnings: [...warnings, ...(problem.warnings ?? [])],
  };
}

async function textOf(
  bytes: Uint8Array,
  { encoding, sheet }: ReadOptions,
): Promise<Decoded & Partial<Account>> {
  checkFileSize(bytes.length);
  if (String.fromCharCode(...bytes.subarray(0, 4)) === ZIP_SIGNATURE)
    return (await import('./input/workbook.js')).workbookText(bytes, sheet);
  if (sheet !== undefined) throw new InputError('--sheet applies only to a workbook');
  return decode(bytes, encoding);
}
