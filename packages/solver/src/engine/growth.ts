type Numbers = Int32Array | Uint8Array | Float64Array;

/** From this length on, an array of zeros grows fourfold: pages cost nothing until they are written. */
const LARGE = 2 ** 14;
/** To copy a longer array would hold up the event loop, so past this it grows to `HUGE` at once. */
const LONGEST_COPY = 2 ** 21;
const HUGE = 2 ** 26;

/** `array` if it has `length` cells already, else a larger copy. */
export function grown<Kind extends Numbers>(array: Kind, length: number, fill: number = 0): Kind {
  if (length <= array.length) return array;
  if (fill === 0) return widened(array, length, 1);
  return resized(array, Math.max(length, 2 * array.length)).fill(fill, array.length) as Kind;
}

/** A copy with at least `length` cells, of an array that may take this `share` of a step's time. */
export function widened<Kind extends Numbers>(array: Kind, length: number, share: number): Kind {
  const doubled = Math.max(length, 2 * array.length);
  const longest = share * LONGEST_COPY;
  if (length <= LARGE || length > share * HUGE) return resized(array, doubled);
  if (length <= longest)
    return resized(array, Math.min(Math.max(length, 4 * array.length), longest));
  try {
    return resized(array, share * HUGE);
  } catch {
    // The system grants no more memory than it has.
    return resized(array, doubled);
  }
}

export function resized<Kind extends Numbers>(array: Kind, length: number): Kind {
  const larger = new (array.constructor as new (length: number) => Kind)(length);
  larger.set(array);
  return larger;
}
