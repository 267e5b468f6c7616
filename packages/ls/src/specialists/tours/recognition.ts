import { type Constraint, type IntVar, type Model, kinds } from '@tutti-cp/concert';
import type { Random, Work } from '@tutti-cp/solver';
import { Definitions } from '../../structure/definitions.js';
import { type Shifted, asShifted, asUpperLimits } from '../../structure/linear-form.js';
import type { Nearest } from '../../structure/nearest.js';
import { type TourConstraint, successorsOf, variablesIn } from '../../structure/parts.js';
import { Separable } from '../../structure/separable.js';
import { type Specialist, type Structure, networkFor } from '../specialist.js';
import { ArcCosts } from './arc-costs.js';
import { FleetSearch, nearestCustomers } from './fleet-search.js';
import { SubtourSearch, surveyOf } from './subtour-search.js';
import { terrainOf } from './three-opt.js';
import { TourSearch } from './tour-search.js';
import type { TourSetting } from './tour-walk.js';

/** Fewer nodes leave no room for the moves, and more make the matrix too large. */
const MIN_NODES = 5;
const MAX_NODES = 5000;

/** Recognises successors whose cost is a sum over their arcs. */
export function* recogniseTour(model: Model, tour: TourConstraint): Work<Structure | undefined> {
  const next = successorsOf(tour) ?? [];
  const variables = variablesIn(next);
  const count = next.length;
  if (count < MIN_NODES || count > MAX_NODES) return undefined;

  const definitions = yield* Definitions.of(model, variables);
  const sum = yield* Separable.ofCost(definitions);
  if (sum === undefined) return undefined;
  const absorbed = new Set<Constraint>([tour]);
  const allowed = yield* allowedArcs(next, definitions, absorbed);
  const costs = yield* ArcCosts.of(next, allowed, sum);
  if (!costs.isExact) return undefined;
  const offsets = Int32Array.from(next, ({ offset }: Shifted): number => offset);
  const setting: TourSetting = { definitions, variables, absorbed, offsets, costs };

  if (kinds.routes.matches(tour)) {
    const { capacities, demands } = tour.args;
    if (capacities.length === count) return undefined;
    const near = yield* nearestCustomers(costs, capacities.length);
    return function* (random: Random): Work<Specialist> {
      return new FleetSearch(
        setting,
        yield* networkFor(setting),
        near,
        capacities,
        demands,
        random,
      );
    };
  }
  if (tour.kind === kinds.circuit) {
    const terrain = yield* terrainOf(costs, TourSearch.NEIGHBOURS);
    return function* (random: Random): Work<Specialist> {
      return new TourSearch(setting, yield* networkFor(setting), terrain, random);
    };
  }
  const budget = yield* ArcCosts.of(next, allowed, yield* findBudget(definitions, absorbed));
  if (!budget.isExact) return undefined;
  const survey = yield* surveyOf(costs, budget);
  return function* (random: Random): Work<Specialist> {
    return new SubtourSearch(setting, yield* networkFor(setting), survey, random);
  };
}

/** For each node, the nearest by the distances that the model implies, if it implies any. */
export function* impliedNearest(
  model: Model,
  next: readonly Shifted[],
  wanted: number,
): Work<Nearest | undefined> {
  const distances = yield* impliedDistances(model, next);
  return distances && (yield* distances.nearest(wanted));
}

/** The distances that a model implies: those in its objective, or else those in its budget. */
function* impliedDistances(model: Model, next: readonly Shifted[]): Work<ArcCosts | undefined> {
  if (next.length > MAX_NODES) return undefined;
  const definitions = yield* Definitions.of(model, variablesIn(next));
  const allowed = yield* allowedArcs(next, definitions, new Set());
  const costs = yield* ArcCosts.of(next, allowed, yield* Separable.ofCost(definitions));
  if (!costs.ignoresOrder) return costs;
  const budget = yield* ArcCosts.of(next, allowed, yield* findBudget(definitions, new Set()));
  return budget.ignoresOrder ? undefined : budget;
}

/** The arcs that the domains leave, and the comparisons of a successor with a constant. */
function* allowedArcs(
  next: readonly Shifted[],
  { checkable, expand }: Definitions,
  absorbed: Set<Constraint>,
): Work<Uint8Array> {
  const count = next.length;
  const allowed = new Uint8Array(count * count);
  const nodes = new Map<IntVar, number>();
  for (const [node, { variable, offset }] of next.entries()) {
    nodes.set(variable, node);
    const row = allowed.subarray(node * count, (node + 1) * count);
    for (const [min, max] of variable.domain.ranges) {
      row.fill(1, Math.max(0, min + offset), Math.max(0, max + offset + 1));
    }
    yield count >> 4;
  }
  for (const constraint of checkable) {
    yield 16;
    if (!kinds.compare.matches(constraint)) continue;
    const { left, relation, right } = constraint.args;
    const shifted = asShifted(left, expand);
    const node = shifted && nodes.get(shifted.variable);
    if (shifted === undefined || node === undefined || typeof right !== 'number') continue;
    for (let to = 0; to < count; to++) {
      const value = to - next[node].offset + shifted.offset;
      if (!kinds.compare.holds({ left: value, relation, right }, Number))
        allowed[node * count + to] = 0;
    }
    absorbed.add(constraint);
    yield count >> 2;
  }
  return allowed;
}

/** The longest sum over arcs that the model limits, shifted so that the limit is 0. */
function* findBudget(
  definitions: Definitions,
  absorbed: Set<Constraint>,
): Work<Separable | undefined> {
  let best: { sum: Separable; constraint: Constraint } | undefined;
  let mostTerms = 2;
  for (const constraint of definitions.checkable) {
    yield 16;
    const limits = asUpperLimits(constraint, definitions.expand);
    if (limits.length !== 1 || limits[0].terms.size <= mostTerms) continue;
    const sum = yield* Separable.of(limits[0], definitions);
    if (sum === undefined) continue;
    best = { sum, constraint };
    mostTerms = limits[0].terms.size;
  }
  if (best !== undefined) absorbed.add(best.constraint);
  return best?.sum;
}
