import { ExtensionPoint, Model, type Plugin, Solver } from '@tutti-cp/all';
import { InputError } from '../input/input-error.js';
import type { Format, FormatEntry, Settings } from '../problem.js';
import { LAYOUTS, SHEETS, formatNames } from './built-in.js';
import { refuseIfForeign } from './foreign.js';

/** Where a plugin adds a kind of problem file. */
export const problemFormats: ExtensionPoint<FormatEntry> = new ExtensionPoint('formats');

/** The built-in formats and those of the plugins, in the order in which they are tried. */
function formatsWith(plugins: readonly Plugin[]): FormatEntry[] {
  const added =
    plugins.length === 0 ? [] : new Solver(new Model(), { plugins }).registry.all(problemFormats);
  const isEntry = (entry: FormatEntry): boolean =>
    typeof entry?.name === 'string' &&
    Array.isArray(entry.endings) &&
    typeof entry.load === 'function';
  if (!added.every(isEntry)) {
    throw new InputError('the format of a plugin must have "name", "endings" and "load"');
  }
  const entries = [...LAYOUTS, ...added, ...SHEETS];
  const names = formatNames(entries);
  const repeated = names.find((name: string, i: number): boolean => names.indexOf(name) < i);
  if (repeated !== undefined) throw new InputError(`two formats are named "${repeated}"`);
  return entries;
}

/** The named format; else the one that the file's name, or failing that its text, points to. */
export async function chooseFormat(
  named: string | undefined,
  path: string,
  text: string,
  settings: Settings = {},
): Promise<Format> {
  const entries = formatsWith(settings.plugins ?? []);
  const names = formatNames(entries);
  const fileName = path.toLowerCase();
  const fits = ({ endings }: FormatEntry): boolean =>
    endings.some((ending: string): boolean => fileName.endsWith(ending.toLowerCase()));
  const settled = named === undefined ? entries.find(fits) : entries[names.indexOf(named)];
  if (settled !== undefined) return (await settled.load()).format;
  if (named !== undefined) {
    throw new InputError(
      `no format is named ${JSON.stringify(named)}. Allowed choices are ${names.join(', ')}.`,
    );
  }
  if (/\.[md]zn$/.test(fileName)) refuseIfForeign(fileName, '');

  const candidates = new Map<string, Format>();
  for (const look of ['recognise', 'resembles'] as const) {
    for (const entry of entries) {
      // A comment in any other format may look like the header of a sheet.
      if (entry === SHEETS[0] && candidates.size > 0) break;
      const { format } = await entry.load();
      if (format[look]?.(text, settings)) candidates.set(entry.name, format);
    }
    if (candidates.size > 0) break;
    refuseIfForeign(fileName, text);
  }
  if (candidates.size === 1) return [...candidates.values()][0];
  if (
    candidates.size === 0 &&
    (settings.column !== undefined || /\.([ct]sv|xlsx)$/.test(fileName))
  ) {
    const { headerError } = await import('../input/sheet.js');
    throw headerError(
      text,
      'the columns x and y, latitude and longitude, width and height, or name and duration; or a matrix of distances',
    );
  }
  const fault = candidates.size === 0 ? 'is not recognised' : 'is ambiguous';
  const choices = candidates.size === 0 ? names : [...candidates.keys()];
  throw new InputError(`the format ${fault}: give --format with one of ${choices.join(', ')}`);
}
