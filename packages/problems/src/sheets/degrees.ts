/** Positions on the Earth as maps write them. */
import { cellError } from '../input/sheet-numbers.js';
import type { Cell } from '../input/sheet.js';

const NUMBER = String.raw`\d+(?:[.,]\d+)?`;
/** As in `52°31'12.5"N`, `N 52° 31.2'` and `13.4 E`. */
const ANGLE = new RegExp(
  String.raw`^([NSEW])?\s*([-−+])?(${NUMBER})\s*[°º˚]?(?:(?<=[°º˚\s])\s*(${NUMBER})\s*['′’]?(?:(?<=['′’\s])\s*(${NUMBER})\s*(?:["″”]|'')?)?)?\s*([NSEW])?$`,
  'i',
);
const WKT_POINT = /^(?:SRID=\d+;)?POINT\s*Z?\s*\(\s*([^\s()]+)\s+([^\s()]+)(?:\s+[^\s()]+)?\s*\)$/i;
/** What parts two angles, in the order in which it is tried. */
const PARTINGS: readonly RegExp[] = [
  /[;/]/,
  /,\s/,
  /(?<=^[^NSEW]+[NSEW])[\s,]*/i,
  /(?<=.)[\s,]+(?=[NSEW])/i,
  /\s+/,
  /,/,
];
const MAX_LENGTH = 100;

/** The cell in decimal degrees, if it is in another form. `poles` are the letters for plus and minus. */
export function inDegrees(cell: Cell, poles: 'NS' | 'EW', mark: string): Cell {
  if (!/[°º˚NSEW]/i.test(cell.text) || cell.text.length > MAX_LENGTH) return cell;
  const [, before, sign, ...rest] = ANGLE.exec(cell.text) ?? [];
  const [degrees, minutes, seconds] = rest
    .slice(0, 3)
    .map((part: string = '0'): number => Number(part.replace(',', '.')));
  if (degrees === undefined) return cell;
  const pole = (before ?? rest[3])?.toUpperCase();
  if (pole !== undefined && (!poles.includes(pole) || sign !== undefined || (before && rest[3])))
    throw cellError(cell, `must have either a sign or one of ${poles[0]} and ${poles[1]}`);
  if (minutes >= 60 || seconds >= 60) throw cellError(cell, 'has minutes or seconds of 60 or more');
  const isNegative = pole === poles[1] || (sign ?? '+') !== '+';
  const value = (isNegative ? -1 : 1) * (degrees + minutes / 60 + seconds / 3600);
  return { ...cell, text: value.toFixed(12).replace('.', mark) };
}

/** The longitude and the latitude in one cell. WKT has them in that order, and letters say which is which. */
export function partsOf(cell: Cell, isLongitudeFirst: boolean): [longitude: Cell, latitude: Cell] {
  const text = cell.text.length > MAX_LENGTH ? '' : cell.text;
  const point = WKT_POINT.exec(text)?.slice(1);
  const parts =
    point ??
    PARTINGS.map((parting: RegExp): string[] =>
      text.replace(/^[([]|[)\]]$/g, '').split(parting),
    ).find(
      (found: string[]): boolean =>
        found.length === 2 && found.every((part: string): boolean => /\d/.test(part)),
    );
  if (parts === undefined)
    throw cellError(cell, 'is no position such as 52.52, 13.405 or POINT (13.405 52.52)');
  const [first, second] = parts.map((part: string): Cell => ({ ...cell, text: part.trim() }));
  const isEastward =
    /^[EW]|[EW]$/i.test(first.text) || (isLongitudeFirst && !/[NS]/i.test(first.text));
  return point !== undefined || isEastward ? [first, second] : [second, first];
}
