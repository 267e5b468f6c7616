/** Files that wrap one or more job shops in prose. */
import { InputError } from '../input/input-error.js';
import { quote } from '../input/text-reader.js';

/** OR-Library names each instance; Taillard puts the same heading over each. */
const OPENING =
  /^[ \t]*(?:instance[ \t]+(\S+)[ \t]*(?=\n\s*\+{3})|nb\s+of\s+jobs,\s*nb\s+of\s+machines.*)$/gim;
const SIZES = /^[ \t]*\d+[ \t]+\d+[ \t\d]*(?:#.*)?$/m;
const RULE = /^[ \t]*\+{3}/m;
const MAX_LISTED = 100;

export function isCollection(text: string): boolean {
  return text.search(OPENING) >= 0;
}

/** The numbers of the instance with that name or number, on the lines where they were. */
export function chosenInstance(text: string, wanted: string | undefined): string {
  const openings = [...text.matchAll(OPENING)];
  if (openings.length === 0 && (wanted ?? '1') === '1') return text;
  const names = openings.map(
    ([, name]: RegExpExecArray, i: number): string => name ?? String(i + 1),
  );
  const named = names.findIndex(
    (name: string): boolean => name.toLowerCase() === wanted?.toLowerCase(),
  );
  const index = named >= 0 ? named : Number(wanted ?? (names.length === 1 ? 1 : NaN)) - 1;
  if (!(index in openings)) {
    const fault =
      wanted === undefined
        ? `the file holds ${names.length} instances`
        : `no instance is named ${quote(wanted)}`;
    const advice =
      names.length === 0
        ? 'the file holds only one'
        : `give --instance with one of ${names.slice(0, MAX_LISTED).map(quote).join(', ')}`;
    throw new InputError(`${fault}: ${advice}`);
  }
  const part = text.slice(openings[index].index, openings[index + 1]?.index);
  const linesBefore = (position: number): string =>
    text.slice(0, openings[index].index + position).replace(/[^\n]+/g, '');
  const start = part.search(SIZES);
  if (start < 0)
    throw new InputError(
      'this instance lacks its numbers of jobs and machines',
      linesBefore(0).length + 1,
    );
  return linesBefore(start) + part.slice(start).split(RULE, 1)[0];
}
