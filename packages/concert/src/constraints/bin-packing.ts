import type { Constraint, Operand } from '../expression.js';
import { type ValueOf, defineConstraint } from '../kind.js';
import { parameter } from '../parameter.js';

export const binPackingKind = defineConstraint({
  name: 'binPacking',
  parameters: { bins: parameter.operands, sizes: parameter.integers, loads: parameter.operands },
  validate({ bins, sizes }): string | undefined {
    if (bins.length !== sizes.length) return `got ${sizes.length} sizes for ${bins.length} items`;
    const negative = sizes.findIndex((size: number): boolean => size < 0);
    return negative < 0 ? undefined : `sizes[${negative}] is negative`;
  },
  holds({ bins, sizes, loads }, value: ValueOf): boolean {
    const totals = loads.map((): number => 0);
    for (const [item, term] of bins.entries()) {
      const bin = value(term);
      if (bin < 0 || bin >= totals.length) return false;
      totals[bin] += sizes[item];
    }
    return loads.every((load: Operand, bin: number): boolean => value(load) === totals[bin]);
  },
});

/** Item `i` goes into bin `bins[i]`, counting from 0, and `loads[b]` is the total size in bin `b`. */
export function binPacking(
  bins: readonly Operand[],
  sizes: readonly number[],
  loads: readonly Operand[],
): Constraint {
  return binPackingKind.create({ bins, sizes, loads });
}
