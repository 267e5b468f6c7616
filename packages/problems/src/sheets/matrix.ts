/** A sheet of the distances between places, for the shortest round trip. */
import { MAX_VALUE } from '@tutti-cp/all';
import { Digits } from '../fleets/fields.js';
import { InputError } from '../input/input-error.js';
import { cellError, readNumbers } from '../input/sheet-numbers.js';
import { type Row, SEPARATORS, isData, rowsOf } from '../input/rows.js';
import type { Cell } from '../input/sheet.js';
import { quote } from '../input/text-reader.js';
import { waysByMatrix } from '../maps/ways.js';
import type { Format, Problem, Settings } from '../problem.js';
import { namesOf } from './names.js';
import { roundTripProblem } from './round-trip.js';

/** Each cell is an object while it is read. */
const MAX_PLACES = 1500;
const MAX_DECIMALS = 6;
const PREVIEW = 100_000;
const NOTHING = /^[-–—x]?$/i;

export const format: Format = {
  settings: ['decimal'],
  recognise: (text: string): boolean => separatorOf(text) !== undefined,
  read,
};

/** The one under which the first places across are also the first places down. */
function separatorOf(text: string): string | undefined {
  return SEPARATORS.find((separator: string): boolean => {
    const [header, ...rows] = rowsOf(text.slice(0, PREVIEW), separator, 1, true)
      .filter(isData)
      .slice(0, 3);
    const names = header && acrossIn(header, rows.at(0));
    return (
      rows.length === 2 &&
      rows.every(
        ({ cells }: Row, i: number): boolean => cells.length > i && areSame(cells[0], names[i]),
      )
    );
  });
}

/** The corner may be empty, have a title, or be left out. */
function acrossIn({ cells }: Row, first: Row | undefined): readonly string[] {
  const names = cells.slice(0, 1 + cells.findLastIndex(Boolean));
  return areSame(first?.cells[0] ?? '', names[0]) && !areSame(names[0], names[1])
    ? names
    : names.slice(1);
}

function areSame(a: string, b: string | undefined): boolean {
  return a !== '' && a.toLowerCase() === b?.toLowerCase();
}

function read(text: string, { decimal }: Settings = {}): Problem {
  const separator = separatorOf(text);
  if (separator === undefined)
    throw new InputError(
      'expected the names of the places across the first row, and again down the first column',
      1,
    );
  const [header, ...rows] = rowsOf(text, separator, 1).filter(isData);
  const across = acrossIn(header, rows[0]);
  if (across.length > MAX_PLACES)
    throw new InputError(`the limit is ${MAX_PLACES} places`, header.line);
  // The rows of a lower triangle may end early, with or without the diagonal.
  const shift = rows[0].cells.length - 1;
  const isTriangle = shift <= 1 && shift < across.length;
  const cells = across.map((name: string, from: number): Cell[] =>
    cellsOf(rows.at(from), name, across, isTriangle ? from + shift : across.length),
  );
  if (rows.length > across.length)
    throw new InputError(
      `${quote(rows[across.length].cells[0])} has a row, but no column`,
      rows[across.length].line,
    );
  // One triangle stands for both.
  const filled = cells.map((row: Cell[], from: number): Cell[] =>
    row.map((cell: Cell, to: number): Cell => {
      const known =
        from === to ? { ...cell, text: '0' } : NOTHING.test(cell.text) ? cells[to][from] : cell;
      if (NOTHING.test(known.text))
        throw new InputError(
          `there is no distance from ${quote(across[from])} to ${quote(across[to])}`,
          cell.line,
        );
      return known;
    }),
  );
  const legs = readNumbers(filled, { decimal, separator });
  const longest = legs.reduce((most: number, row: number[]): number => Math.max(most, ...row), 1);
  const digits = Digits.of(
    legs.flat(),
    Math.min(MAX_DECIMALS, Math.floor(Math.log10(MAX_VALUE / longest))),
  );
  const distances = legs.map((row: number[], from: number): number[] =>
    row.map((leg: number, to: number): number => {
      if (leg < 0 || leg > MAX_VALUE)
        throw cellError(filled[from][to], `must be from 0 to ${MAX_VALUE}`);
      return Math.round(leg * digits.scale);
    }),
  );
  const names = namesOf(
    across.map((name: string): Cell => ({ text: name, heading: '', line: header.line })),
    across.length,
  );
  return roundTripProblem({
    name: 'Tour',
    names,
    ways: waysByMatrix(distances),
    places: undefined,
    inUnits: digits.inUnits,
    unit: '',
    notes: [`each row has the distances from its place, with ${digits.decimals} decimals`],
    warnings: [],
  });
}

function cellsOf(
  row: Row | undefined,
  name: string,
  across: readonly string[],
  length: number,
): Cell[] {
  if (row === undefined) throw new InputError(`${quote(name)} has a column, but no row`);
  const {
    line,
    cells: [first, ...entries],
  } = row;
  if (!areSame(first, name))
    throw new InputError(`expected the row of ${quote(name)}, but found ${quote(first)}`, line);
  const count = Math.max(Math.min(entries.length, length), 1 + entries.findLastIndex(Boolean));
  if (count !== length)
    throw new InputError(
      `the row of ${quote(name)} has ${count} distances for ${across.length} places`,
      line,
    );
  return across.map((heading: string, to: number): Cell => ({
    text: entries[to] ?? '',
    heading,
    line,
  }));
}
