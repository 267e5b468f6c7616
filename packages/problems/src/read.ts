import { chooseFormat } from './formats/choice.js';
import { decode } from './input/decode.js';
import { InputError } from './input/input-error.js';
import type { Problem, Settings } from './problem.js';

/** How to read a problem file. By default the format and the encoding are recognised. */
export interface ReadOptions extends Settings {
  /** By default, it is recognised from the file's name or its text. */
  readonly format?: string;
  /** The encoding of a file that has no byte-order mark, by its label in the Encoding Standard. */
  readonly encoding?: string;
}

const SETTINGS: readonly (keyof Settings)[] = [
  'container',
  'rotate',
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
  const { text, warnings } = decode(bytes, options.encoding);
  if (!/\S/.test(text)) throw new InputError('the file is empty');
  const format = await chooseFormat(options.format, fileName, text, options.plugins);
  for (const setting of SETTINGS) {
    if (options[setting] === undefined || format.settings?.includes(setting)) continue;
    throw new InputError(`--${setting} does not apply to this format`);
  }
  const problem = format.read(text, options);
  return { ...problem, warnings: [...warnings, ...(problem.warnings ?? [])] };
}
