/** FlatZinc as text, as UTF-8, or as successive chunks of UTF-8, which must not change once given. */
export type Source = string | Uint8Array | Iterable<Uint8Array>;

const LINE_FEED = 0x0a;

/**
 * Regroups the source into windows that each end with a line feed. No token spans lines, so the
 * scanner need look for the end of its window only there.
 */
export function* windowsOf(source: Source): Generator<Uint8Array, void> {
  const whole = typeof source === 'string' ? new TextEncoder().encode(source) : source;
  let pending: Uint8Array[] = [];
  for (const chunk of whole instanceof Uint8Array ? [whole] : whole) {
    const end = chunk.lastIndexOf(LINE_FEED) + 1;
    if (end > 0) {
      yield join([...pending, chunk.subarray(0, end)]);
      pending = [];
    }
    if (end < chunk.length) pending.push(chunk.subarray(end));
  }
  yield join([...pending, Uint8Array.of(LINE_FEED)]);
}

/** Always a plain `Uint8Array`, never a subclass, so that the scanner stays monomorphic. */
function join(parts: readonly Uint8Array[]): Uint8Array {
  if (parts.length === 1)
    return new Uint8Array(parts[0].buffer, parts[0].byteOffset, parts[0].length);
  const joined = new Uint8Array(
    parts.reduce((length: number, part: Uint8Array): number => length + part.length, 0),
  );
  let length = 0;
  for (const part of parts) {
    joined.set(part, length);
    length += part.length;
  }
  return joined;
}
