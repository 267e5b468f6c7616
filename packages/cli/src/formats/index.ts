import { InputError } from '../input/input-error.js';
import type { Format, FormatModule, FormatTable } from './format.js';
import { packingFormats } from './packing/index.js';
import { routingFormats } from './routing/index.js';
import { schedulingFormats } from './scheduling/index.js';
import { sheetFormats } from './sheets/index.js';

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
  ...sheetFormats,
};

export const FORMAT_NAMES: readonly string[] = Object.keys(FORMATS);
const [FIRST_SHEET] = Object.keys(sheetFormats);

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
  if (settled !== undefined && !FORMAT_NAMES.includes(settled)) {
    throw new InputError(`the format must be one of ${FORMAT_NAMES.join(', ')}`);
  }
  if (settled !== undefined) return (await FORMATS[settled].load()).format;
  if (/\.[md]zn$/.test(fileName)) {
    throw new InputError(
      'MiniZinc must compile this file: run "tutti minizinc install" once, then "minizinc --solver tutti"',
    );
  }

  const candidates = new Map<string, Format>();
  for (const name of FORMAT_NAMES) {
    // A comment in any other format may look like the header of a sheet.
    if (name === FIRST_SHEET && candidates.size > 0) break;
    const { format } = await FORMATS[name].load();
    if (format.recognise(text)) candidates.set(name, format);
  }
  if (candidates.size === 1) return [...candidates.values()][0];
  if (candidates.size === 0 && /\.[ct]sv$/.test(fileName)) {
    throw new InputError(
      'expected a header here or below, with the columns x and y, latitude and longitude, or width and height',
      1,
    );
  }
  const fault = candidates.size === 0 ? 'is not recognised' : 'is ambiguous';
  const choices = candidates.size === 0 ? FORMAT_NAMES : [...candidates.keys()];
  throw new InputError(`the format ${fault}: give --format with one of ${choices.join(', ')}`);
}
