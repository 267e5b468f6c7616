import { type Constraint, kinds } from '@tutti-cp/concert';
import type { Random, Work } from '@tutti-cp/solver';
import { type Shifted, asShifted } from '../structure/linear-form.js';
import { type Fragment, Pins, countOf } from './fragment.js';

/**
 * The tasks that start in a window of time. Fixed times would leave no way to gain, so earlier tasks
 * may start earlier still, and later ones later or one unit earlier.
 */
export function* windowFragment(conjuncts: readonly Constraint[]): Work<Fragment | undefined> {
  const starts = new Map<number, Shifted>();
  for (const constraint of conjuncts) {
    if (!kinds.noOverlap.matches(constraint) && !kinds.cumulative.matches(constraint)) continue;
    for (const task of constraint.args.tasks) {
      const start = asShifted(task.start);
      if (start !== undefined) starts.set(start.variable.index, start);
      yield 8;
    }
  }
  if (starts.size === 0) return undefined;

  return (share: number, values: readonly number[], random: Random): Pins => {
    const timeOf = ({ variable, offset }: Shifted): number => values[variable.index] + offset;
    const order = [...starts.values()].sort(
      (a: Shifted, b: Shifted): number => timeOf(a) - timeOf(b),
    );
    const count = countOf(share, order.length, random);
    const first = Math.max(
      0,
      Math.min(order.length - count, random.below(order.length) - (count >> 1)),
    );
    const pins = new Pins();
    for (const { variable } of order.slice(0, first).reverse()) {
      pins.add(variable.index, variable.domain.min, values[variable.index]);
    }
    for (const { variable } of order.slice(first + count)) {
      pins.add(variable.index, values[variable.index] - 1, variable.domain.max);
    }
    return pins;
  };
}
