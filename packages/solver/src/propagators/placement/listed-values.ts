import { placeOf } from '@tutti-cp/concert/structure';
import type { Direction } from './placement.js';

/**
 * The first value from `from` on that is admitted, or any past `last`. Each of the ascending `values`
 * is judged by its place, and all others alike.
 */
export function nextAdmitted(
  values: readonly number[],
  admits: (place: number) => boolean,
  admitsOthers: boolean,
  from: number,
  direction: Direction,
  last: number,
): number {
  let place = direction > 0 ? placeOf(values, from) : placeOf(values, from + 1) - 1;
  let value = from;
  for (; place >= 0 && place < values.length; place += direction) {
    if (admitsOthers && values[place] !== value) return value;
    value = values[place];
    if (direction * value > direction * last || admits(place)) return value;
    value += direction;
  }
  return admitsOthers ? value : last + direction;
}
