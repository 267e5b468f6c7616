import type { Solution } from '@tutti-cp/all';

/** The check for formats whose file is itself a model. */
export function firstViolation(solution: Solution): string | undefined {
  const broken = solution.violations().at(0);
  return broken === undefined ? undefined : `it breaks "${broken.toString()}"`;
}
