import type { TourSum } from '@tutti-cp/concert/structure';
import { type Extraction, Sum, type View } from '@tutti-cp/solver';
import type { CostMatrix } from './cost-matrix.js';

/** What the model says about a tour: that its arcs cost at most the limit of `sum`. */
export interface Budget {
  readonly sum: TourSum;
  readonly costs: CostMatrix;
}

/** The most that the arcs may cost, without the constant of their matrix. */
export function limitOf(extraction: Extraction, { source, costs, rest }: TourSum): Sum {
  const limit = new Sum(0 - costs.constant);
  for (const [term, coefficient] of rest.terms) extraction.sum(term, -coefficient, limit);
  if (!('sense' in source)) return limit;
  const sign = source.sense === 'minimize' ? 1 : -1;
  const { variable, scale, offset } = extraction.view(source.expression);
  return limit.add(sign * scale, variable).addConstant(sign * offset);
}

/**
 * That limit, less `discount`. A limit of several variables gets one of its own, which is tied to the
 * tour's cost as well. Otherwise the two could contradict each other through the variables that they
 * share, whose bounds would then creep across their domains.
 */
export function viewOfLimit(extraction: Extraction, { sum }: Budget, discount: number): View {
  const limit = limitOf(extraction, sum).addConstant(-discount).normalize(extraction.store);
  const view = extraction.viewOfSum(limit);
  if (limit.variables.length <= 1) return view;
  const { terms, constant } = sum.separable;
  const excess = new Sum(constant).addConstant(-sum.costs.constant - discount - view.offset);
  excess.add(-view.scale, view.variable);
  for (const [term, coefficient] of terms) extraction.sum(term, coefficient, excess);
  if (sum.isEquation) extraction.postEqual(excess, 0);
  else extraction.postAtMost(excess, 0);
  return view;
}
