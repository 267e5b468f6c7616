import { InputError } from '../input/input-error.js';
import type { Format } from './format.js';

interface Entry {
  /** The endings of file names that settle the format. */
  readonly endings: readonly string[];
  load(): Promise<{ readonly format: Format }>;
}

/** Every format, by its name for `--format`. A folder is loaded only when it is needed. */
const FORMATS: Readonly<Record<string, Entry>> = {
  fzn: { endings: ['.fzn', '.fzn.json'], load: (): ReturnType<Entry['load']> => import('./fzn/index.js') },
  model: { endings: ['.model.json'], load: (): ReturnType<Entry['load']> => import('./model/index.js') },
};

export const FORMAT_NAMES: readonly string[] = Object.keys(FORMATS);

/** The named format; else the one that the file's name, or failing that its text, points to. */
export async function chooseFormat(named: string | undefined, path: string, text: string): Promise<Format> {
  const fileName = path.toLowerCase();
  const fits = (name: string): boolean =>
    FORMATS[name].endings.some((ending: string): boolean => fileName.endsWith(ending));
  const settled = named ?? FORMAT_NAMES.find(fits);
  if (settled !== undefined) return (await FORMATS[settled].load()).format;
  if (/\.[md]zn$/.test(fileName)) {
    throw new InputError('MiniZinc must compile this file: run "tutti minizinc install" once, then "minizinc --solver tutti"');
  }

  const candidates = new Map<string, Format>();
  for (const name of FORMAT_NAMES) {
    const { format } = await FORMATS[name].load();
    if (format.recognise(text)) candidates.set(name, format);
  }
  if (candidates.size === 1) return [...candidates.values()][0];
  const fault = candidates.size === 0 ? 'is not recognised' : 'is ambiguous';
  const choices = candidates.size === 0 ? FORMAT_NAMES : [...candidates.keys()];
  throw new InputError(`the format ${fault}: give --format with one of ${choices.join(', ')}`);
}
