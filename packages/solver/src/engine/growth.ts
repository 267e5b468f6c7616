type Numbers = Int32Array | Uint8Array | Float64Array;

/** From this length on, an array of zeros grows fourfold: pages cost nothing until they are written. */
const LARGE = 2 ** 14;
/** Up to this length, so that the space reserved stays modest. */
const HUGE = 2 ** 24;

/** `array` if it has `length` cells already, else a copy of at least twice its size. */
export function grown<Kind extends Numbers>(array: Kind, length: number, fill: number = 0): Kind {
  if (length <= array.length) return array;
  const Type = array.constructor as new (length: number) => Kind;
  const factor = fill === 0 && array.length >= LARGE && array.length < HUGE ? 4 : 2;
  const larger = new Type(Math.max(length, array.length * factor));
  larger.set(array);
  if (fill !== 0) larger.fill(fill, array.length);
  return larger;
}
