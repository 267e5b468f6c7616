import * as concert from '@tutti-cp/concert';
import { planningKinds } from '@tutti-cp/concert/planning';
import type { Plugin } from '@tutti-cp/solver';
import { kindsOf } from '@tutti-cp/solver/orchestration';

/** Every built-in kind. Extractors are registered for these, and saved models name them. */
export const kinds: typeof concert.kinds & typeof planningKinds = {
  ...concert.kinds,
  ...planningKinds,
};

/**
 * Rebuilds a model from what `modelToJson` gave, with every check of the modelling calls.
 * The kinds that it uses beyond the built-in ones are those of `plugins`, and `kinds`.
 */
export function modelFromJson(
  data: unknown,
  options: {
    readonly kinds?: Iterable<concert.Kind>;
    readonly plugins?: readonly Plugin[] | undefined;
  } = {},
): concert.Model {
  const known = [
    ...Object.values(planningKinds),
    ...kindsOf(options.plugins ?? []),
    ...(options.kinds ?? []),
  ];
  return concert.modelFromJson(data, { kinds: known });
}
