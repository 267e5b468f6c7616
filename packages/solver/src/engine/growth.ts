type Numbers = Int32Array | Uint8Array | Float64Array;

/** `array` if it has `length` cells already, else a copy of at least twice its size. */
export function grown<Kind extends Numbers>(array: Kind, length: number, fill: number = 0): Kind {
  if (length <= array.length) return array;
  const Type = array.constructor as new (length: number) => Kind;
  const larger = new Type(Math.max(length, array.length * 2));
  larger.set(array);
  if (fill !== 0) larger.fill(fill, array.length);
  return larger;
}
