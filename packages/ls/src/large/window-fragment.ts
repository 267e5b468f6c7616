import type { IntVar } from '@tutti-cp/concert';
import { LinearForm, type Resource } from '@tutti-cp/concert/structure';
import type { Random, Work } from '@tutti-cp/solver';
import { type Fragment, Pins, countOf } from './fragment.js';

/**
 * The tasks that start in a window of time. Fixed times would leave no way to gain, so earlier tasks
 * may start earlier still, and later ones later or one unit earlier.
 */
export function* windowFragment(resources: readonly Resource[]): Work<Fragment | undefined> {
  /** The variables of the starts, each with what is added to it. */
  const starts = new Map<IntVar, number>();
  for (const { start } of resources.flatMap(({ tasks }: Resource): Resource['tasks'] => tasks)) {
    const { variable, scale, offset = 0 } = LinearForm.of(start).asAffine() ?? {};
    if (variable !== undefined && scale === 1) starts.set(variable, offset);
    yield 8;
  }
  if (starts.size === 0) return undefined;

  return (share: number, values: readonly number[], random: Random): Pins => {
    const timeOf = ([{ index }, offset]: [IntVar, number]): number => values[index] + offset;
    const order = [...starts].sort(
      (a: [IntVar, number], b: [IntVar, number]): number => timeOf(a) - timeOf(b),
    );
    const count = countOf(share, order.length, random);
    const first = Math.max(
      0,
      Math.min(order.length - count, random.below(order.length) - (count >> 1)),
    );
    const pins = new Pins();
    for (const [variable] of order.slice(0, first).reverse()) {
      pins.add(variable.index, variable.domain.min, values[variable.index]);
    }
    for (const [variable] of order.slice(first + count)) {
      pins.add(variable.index, values[variable.index] - 1, variable.domain.max);
    }
    return pins;
  };
}
