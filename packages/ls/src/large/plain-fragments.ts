/** Fragments that know nothing of the constraints. */
import type { Random } from '@tutti-cp/solver';
import { type Fragment, type Pins, countOf } from './fragment.js';
import type { Units } from './units.js';

function shuffled({ count }: Units, random: Random): Int32Array {
  return random.shuffle(
    Int32Array.from({ length: count }, (_: unknown, unit: number): number => unit),
  );
}

export function randomFragment(units: Units): Fragment {
  return (share: number, values: readonly number[], random: Random): Pins =>
    units.holdingAllBut(
      shuffled(units, random).subarray(0, countOf(share, units.count, random)),
      values,
      random,
    );
}

/** One or two stretches of the list: what is declared together tends to belong together. */
export function stretchFragment(units: Units): Fragment {
  return (share: number, values: readonly number[], random: Random): Pins => {
    const stretches = 1 + random.below(2);
    const length = Math.ceil(countOf(share, units.count, random) / stretches);
    const free: number[] = [];
    for (let i = 0; i < stretches; i++) {
      const start = random.below(units.count);
      for (let offset = 0; offset < length; offset++) free.push((start + offset) % units.count);
    }
    return units.holdingAllBut(free, values, random);
  };
}

/** The units with a few of the values, or with a range of them: whole bins, colours or periods. */
export function valueFragment(units: Units): Fragment {
  return (share: number, values: readonly number[], random: Random): Pins => {
    const centre = units.valueOf(random.below(units.count), values);
    const isRange = random.below(2) === 0;
    const byValue = new Map<number, number>();
    const ranks = units.members.map((_: unknown, unit: number): number => {
      const value = units.valueOf(unit, values);
      if (!byValue.has(value))
        byValue.set(value, isRange ? Math.abs(value - centre) : random.fraction());
      return byValue.get(value) as number;
    });
    const order = shuffled(units, random).sort(
      (a: number, b: number): number => ranks[a] - ranks[b],
    );
    return units.holdingAllBut(
      order.subarray(0, countOf(share, units.count, random)),
      values,
      random,
    );
  };
}

/**
 * Frees some culprits for the cost, and leaves it to propagation to free the rest: a pin that the
 * better cost has made impossible is dropped (compare Perron, Shaw and Furnon, CP 2004).
 */
export function propagatedFragment(units: Units, culprit: () => number): Fragment {
  return (share: number, values: readonly number[], random: Random): Pins => {
    const count = countOf(share, units.count, random);
    const pins = units.holdingAllBut(Array.from({ length: count }, culprit), values, random);
    pins.allowance = count;
    return pins;
  };
}
