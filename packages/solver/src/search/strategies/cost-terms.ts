import type { Engine } from '../../engine/engine.js';
import { type Variable, negated } from '../../engine/literal.js';
import type { Propagator } from '../../engine/propagator.js';
import { Sum } from '../../primitives/sum.js';
import { LinearBound } from '../../primitives/linear/linear-bound.js';

/** A cost with fewer terms is searched as a whole. */
export const MIN_TERMS = 4;
/** How often terms that are sums themselves are opened up. */
const MAX_NESTING = 3;

/** At the root, the sum that a cost is made of: one that is never above it. */
export function termsOf(engine: Engine, cost: Sum): Sum {
  const { store, scheduler } = engine;
  const linears = scheduler.propagators.filter(
    (each: Propagator): each is LinearBound => each instanceof LinearBound,
  );
  let sum = cost;
  const opened = new Set<LinearBound>();
  for (let depth = 0; depth < MAX_NESTING; depth++) {
    const bounders = new Map(
      sum.variables.map((each: Variable): [Variable, LinearBound[]] => [each, []]),
    );
    for (const linear of linears) {
      if (!store.isTrue(linear.guard)) continue;
      for (const variable of linear.variables) bounders.get(negated(variable))?.push(linear);
    }

    const expanded = new Sum(sum.constant);
    for (const [i, variable] of sum.variables.entries()) {
      const candidates =
        bounders.get(variable)?.filter((each: LinearBound): boolean => !opened.has(each)) ?? [];
      const parts = candidates
        .map((each: LinearBound): Sum | undefined => each.lowerBoundOf(variable))
        .filter(
          (part: Sum | undefined): part is Sum =>
            part !== undefined && isPenaltySum(engine, part, variable),
        );
      if (parts.length === 1) expanded.addSum(sum.coefficients[i], parts[0]);
      else expanded.add(sum.coefficients[i], variable);
    }
    // The other half of an equation bounds each of its terms, but does not define them.
    for (const linear of linears) {
      if (linear.variables.some((each: Variable): boolean => bounders.has(each)))
        opened.add(linear);
    }
    sum = expanded.normalize(store);
  }
  return sum;
}

/** Whether the sum can stand for the variable at no great loss of range at its lower end. */
function isPenaltySum({ store }: Engine, sum: Sum, variable: Variable): boolean {
  return store.min(variable) - sum.min(store) <= store.max(variable) - store.min(variable);
}
