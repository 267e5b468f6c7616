/** Times as sheets write them, and as whole seconds. */
import { type Notation, cellError, readNumbers } from '../input/sheet-numbers.js';
import { unitOf } from '../input/headings.js';
import type { Cell } from '../input/sheet.js';

export const HOUR: number = 3600;
const MAX_SECONDS = 366 * 24 * HOUR;
const CLOCK = /^(\d{1,4})(?::([0-5]\d)(?::([0-5]\d))?)?\s*(?:([ap])\.?m\.?)?$/i;
const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(s|secs?|seconds?)$/, 1],
  [/^(m|mins?|minutes?|hh?:mm(:ss)?|)$/, 60],
  [/^(h|hrs?|hours?)$/, HOUR],
];

/** `08:30`, `8:30:15` or `2 pm`; or a number of minutes, unless the heading has another unit. */
export function secondsIn(cell: Cell, notation: Notation): number {
  const [, hours, minutes, seconds = 0, half] = CLOCK.exec(cell.text) ?? [];
  if (half !== undefined && (Number(hours) > 12 || Number(hours) < 1))
    throw cellError(cell, 'is no time of day');
  if (minutes !== undefined || half !== undefined) {
    const hour =
      half === undefined ? Number(hours) : (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0);
    return hour * HOUR + Number(minutes ?? 0) * 60 + Number(seconds);
  }
  if (cell.text.includes(':')) throw cellError(cell, 'is no time such as 08:30');
  const unit = UNITS.find(([names]: (typeof UNITS)[0]): boolean =>
    names.test(unitOf(cell.heading) ?? ''),
  );
  if (unit === undefined) throw cellError(cell, 'must be in seconds, minutes or hours');
  const time = Math.round(readNumbers([[cell]], notation)[0][0] * unit[1]);
  if (time < 0 || time > MAX_SECONDS) throw cellError(cell, 'must be a time from 0 to a year');
  return time;
}

/** To the nearest minute. Hours go on past 24. */
export function clockTime(seconds: number): string {
  const minutes = Math.round(seconds / 60);
  return [Math.floor(minutes / 60), minutes % 60]
    .map((part: number): string => String(part).padStart(2, '0'))
    .join(':');
}
