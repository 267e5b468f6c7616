import * as concert from '@tutti-cp/concert';
import { planningKinds } from '@tutti-cp/concert/planning';

/** Every built-in kind. Extractors are registered for these, and saved models name them. */
export const kinds: typeof concert.kinds & typeof planningKinds = {
  ...concert.kinds,
  ...planningKinds,
};

/**
 * Rebuilds a model from what `modelToJson` gave, with every check of the modelling calls.
 * `kinds` lists those that it uses beyond the built-in ones.
 */
export function modelFromJson(
  data: unknown,
  options: { readonly kinds?: Iterable<concert.Kind> } = {},
): concert.Model {
  const known = [...Object.values(planningKinds), ...(options.kinds ?? [])];
  return concert.modelFromJson(data, { kinds: known });
}
