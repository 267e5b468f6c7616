/**
 * Dual feasible functions: new lengths for one axis, under which whatever fitted side by side still
 * does. Volumes measured in them must fit too (Fekete and Schepers, Math. Methods of OR 60, 2004).
 */

export type Scale = (length: number) => number;

/** Of each family with a parameter, at most about this many members are tried. */
const MAX_PARAMETERS = 64;
const MAX_STEPS = 8;

export const identity: Scale = (length: number): number => length;

/** Scales for lengths from 0 to `room` that may pay off on the given ones. */
export function scalesFor(room: number, lengths: readonly number[]): Scale[] {
  const critical = lengths.map((length: number): number => Math.min(length, room - length + 1));
  const thresholds = [...new Set(critical)].filter(
    (threshold: number): boolean => threshold >= 1 && 2 * threshold <= room,
  );
  const stride = Math.ceil(thresholds.length / MAX_PARAMETERS);
  const scales: Scale[] = [];
  for (let i = 0; i < thresholds.length; i += stride) {
    scales.push(dropSmall(room, thresholds[i]), countUnits(room, thresholds[i]));
  }
  for (let steps = 1; steps <= MAX_STEPS && room > 0; steps++) scales.push(staircase(room, steps));
  return scales;
}

/** Lengths under the threshold vanish; one that leaves room only for those takes all of it. */
function dropSmall(room: number, threshold: number): Scale {
  return (length: number): number => {
    if (length > room - threshold) return room;
    return length < threshold ? 0 : length;
  };
}

/** Counts whole units, or those that a long box denies (Carlier, Clautiaux and Moukrim, 2007). */
function countUnits(room: number, unit: number): Scale {
  const total = Math.floor(room / unit);
  return (length: number): number => {
    if (2 * length === room) return total;
    return (
      2 *
      (2 * length < room ? Math.floor(length / unit) : total - Math.floor((room - length) / unit))
    );
  };
}

/** Rounds down to `steps + 1` equal parts of the room, and then counts each as one of `steps`. */
function staircase(room: number, steps: number): Scale {
  return (length: number): number => {
    const parts = ((steps + 1) * length) / room;
    return Number.isInteger(parts) ? parts * steps : Math.floor(parts) * (steps + 1);
  };
}
