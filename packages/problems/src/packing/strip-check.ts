import { quote } from '../input/text-reader.js';
import type { Placement } from './strip-file.js';

/** What is wrong with a packing by the file's own sizes, if anything. */
export function packingFault(
  stripWidth: number,
  stripHeight: number,
  placements: readonly Placement[],
): string | undefined {
  const upwards = [...placements].sort((a: Placement, b: Placement): number => a.y - b.y);
  for (const [i, { id, x, y, width, height }] of upwards.entries()) {
    if (x < 0 || y < 0 || x + width > stripWidth || y + height > stripHeight) {
      return `item ${quote(id)} sticks out of the strip`;
    }
    for (let j = i + 1; j < upwards.length && upwards[j].y < y + height; j++) {
      const other = upwards[j];
      if (x < other.x + other.width && other.x < x + width) {
        return `items ${quote(id)} and ${quote(other.id)} overlap`;
      }
    }
  }
  return undefined;
}
