import { Domain, type IntVar } from '@tutti-cp/concert';
import { type Assignment, bruteForce } from './brute-force.js';
import type { Rig } from './rig.js';

/**
 * With `domain`, each value is part of a solution within the domains. With `bounds`, each minimum and
 * maximum is part of a solution within the bounds, which may use values that were removed.
 */
export type Consistency = 'bounds' | 'domain';

/** A value that the consistency should have removed from the rig's domains, as text. */
export function findUnsupported(
  rig: Rig,
  solutions: readonly Assignment[],
  consistency: Consistency,
): string | undefined {
  const { model } = rig;
  const domains = model.variables.map((variable: IntVar): number[] => rig.values(variable));
  const hulls = domains.map((values: number[]): Domain =>
    Domain.range(values[0], values[values.length - 1]),
  );
  const live = solutions.filter((solution: Assignment): boolean =>
    solution.every((value: number, i: number): boolean => domains[i].includes(value)),
  );
  for (const [i, values] of domains.entries()) {
    for (const value of consistency === 'domain' ? values : [hulls[i].min, hulls[i].max]) {
      if (live.some((solution: Assignment): boolean => solution[i] === value)) continue;
      const isUnsupported =
        consistency === 'domain' ||
        bruteForce(model, hulls.with(i, Domain.of([value])), 1)?.length === 0;
      if (isUnsupported) return `${model.variables[i].toString()} = ${value}`;
    }
  }
  return undefined;
}
