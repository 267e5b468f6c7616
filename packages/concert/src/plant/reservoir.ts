import type { Constraint, Operand } from '../expression.js';
import { type ConstraintKind, type ValueOf, defineConstraint } from '../kind.js';
import { requireOptions } from '../options.js';
import { type Arguments, parameter } from '../parameter.js';
import { SCHEDULING_PACKAGE } from '../scheduling/task.js';

const { constraint, integer, list, operand, optional, record } = parameter;
const RESERVOIR = {
  changes: list(record({ at: operand, amount: integer, presence: optional(constraint) })),
  initial: integer,
  min: integer,
  max: optional(integer),
} as const;
export type ReservoirArgs = Arguments<typeof RESERVOIR>;

export const reservoirKind: ConstraintKind<ReservoirArgs> = defineConstraint({
  name: 'planning.reservoir',
  package: SCHEDULING_PACKAGE,
  parameters: RESERVOIR,
  validate: ({ initial, min, max = initial }): string | undefined =>
    initial >= min && initial <= max
      ? undefined
      : `the initial stock ${initial} lies outside its limits`,
  holds({ changes, initial, min, max = Infinity }, value: ValueOf): boolean {
    const net = new Map<number, number>();
    for (const { at, amount, presence } of changes)
      if (value(presence ?? 1) === 1) net.set(value(at), (net.get(value(at)) ?? 0) + amount);
    let stock = initial;
    return Float64Array.from(net.keys())
      .sort()
      .every((time: number): boolean => (stock += net.get(time) as number) >= min && stock <= max);
  },
});

/** The stock grows by `amount`, or with a negative one falls, at a time such as `task.end`. */
export interface StockChange {
  readonly at: Operand;
  readonly amount: number;
  /** When this is false, it does not happen. */
  readonly presence?: Constraint | undefined;
}

/** The defaults are 0, 0 and no limit. */
export interface ReservoirOptions {
  readonly initial?: number;
  readonly min?: number;
  readonly max?: number;
}

/** The stock stays within its limits. Changes at the same time count together. */
export function reservoir(
  changes: readonly StockChange[],
  options: ReservoirOptions = {},
): Constraint {
  const {
    initial = 0,
    min = 0,
    max,
  } = requireOptions('reservoir', options, ['initial', 'min', 'max']);
  return reservoirKind.create({ changes: changes as ReservoirArgs['changes'], initial, min, max });
}
