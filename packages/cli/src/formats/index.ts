import { InputError } from '../input/input-error.js';
import type { Format, FormatModule, FormatTable } from './format.js';
import { packingFormats } from './packing/index.js';
import { routingFormats } from './routing/index.js';
import { schedulingFormats } from './scheduling/index.js';

const FORMATS: FormatTable = {
  fzn: {
    endings: ['.fzn', '.fzn.json'],
    load: (): Promise<FormatModule> => import('./fzn/index.js'),
  },
  model: {
    endings: ['.model.json'],
    load: (): Promise<FormatModule> => import('./model/index.js'),
  },
  ...routingFormats,
  ...schedulingFormats,
  ...packingFormats,
};

export const FORMAT_NAMES: readonly string[] = Object.keys(FORMATS);

/** The named format; else the one that the file's name, or failing that its text, points to. */
export async function chooseFormat(
  named: string | undefined,
  path: string,
  text: string,
): Promise<Format> {
  const fileName = path.toLowerCase();
  const fits = (name: string): boolean =>
    FORMATS[name].endings.some((ending: string): boolean => fileName.endsWith(ending));
  const settled = named ?? FORMAT_NAMES.find(fits);
  if (settled !== undefined) return (await FORMATS[settled].load()).format;
  if (/\.[md]zn$/.test(fileName)) {
    throw new InputError(
      'MiniZinc must compile this file: run "tutti minizinc install" once, then "minizinc --solver tutti"',
    );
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
