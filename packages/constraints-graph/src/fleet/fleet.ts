import type { Fleet } from '@tutti-cp/concert';
import { type FleetArgs, type Layout, layoutOf, planningKinds } from '@tutti-cp/concert/planning';
import {
  type Extension,
  type Extraction,
  type FilterLevel,
  type Literal,
  type Store,
  type View,
  type Work,
  extractConstraint,
  opposite,
  reachesLevel,
} from '@tutti-cp/solver';
import type { Arcs } from '../circuit/arcs.js';
import { Chains } from '../circuit/chains.js';
import { arcsOf, postArcs, successorViews } from '../circuit/circuit.js';
import { FleetBrancher } from './fleet-brancher.js';
import { Legs } from './legs.js';
import { postDifferences, postReach } from './open-legs.js';
import { hullOf, postPresence } from './presence.js';
import { postedFleets } from './pricing.js';
import { type Quantities, type Quantity, quantitiesOf } from './quantities.js';

/** The shortest ways take time, but no space, in the square of the nodes. */
const MAX_NODES_FOR_REACH = 1300;

/** Beyond `maxArcs`, arcs get no literals. */
export function fleetExtractor(maxArcs: number): Extension {
  return extractConstraint(planningKinds.fleet, {
    post(extraction: Extraction, args: FleetArgs, level: FilterLevel): void {
      const next = successorViews(extraction, args.next);
      extraction.inSteps(postFleet(extraction, layoutOf(args), next, level, maxArcs));
    },
  });
}

function* postFleet(
  extraction: Extraction,
  layout: Layout,
  next: readonly View[],
  level: FilterLevel,
  maxArcs: number,
): Work {
  const { store } = extraction;
  const arcs =
    layout.nodes ** 2 > maxArcs ? undefined : yield* arcsOf(extraction, next, true, maxArcs);
  if (store.failed) return;
  const quantities = yield* quantitiesOf(extraction, layout);
  const { vehicle, dimensions, position } = quantities;
  const all = [vehicle, ...dimensions, ...(position ? [position] : [])];
  const present = yield* postPresence(store, layout, next, quantities);
  yield* postPairs(store, layout, quantities, present);
  const binding = dimensions.filter((each: Quantity): boolean => binds(layout, each));
  for (const each of binding) {
    postOversize(store, layout, each, present);
    if (layout.nodes <= MAX_NODES_FOR_REACH && each.rules.travels)
      yield* postReach(store, layout, each, present);
  }
  if (store.failed) return;
  const chains = arcs === undefined ? new Chains(store, next, true) : undefined;
  const brancher = new FleetBrancher(store, layout, next, quantities, present, chains);
  yield 8 * layout.points;
  store.post(new Legs(store, layout, next, all));
  yield all.length * layout.points;
  extraction.suggestBrancher(brancher);
  if (arcs === undefined) return store.post(chains as Chains);

  // Times always get differences, which find the cycles that they may form with other constraints.
  const isWatched = (each: Quantity): boolean =>
    each.rules.waits ||
    (reachesLevel(level, 'basic') &&
      (binding.includes(each) || !layout.args.dimensions.includes(each.rules)));
  for (const each of all.filter(isWatched)) yield* postDifferences(store, layout, arcs, each);
  yield* postCarriers(store, layout, arcs, quantities, present);
  if (store.failed) return;
  yield* postArcs(store, arcs, level);
  const fleets = extraction.state(postedFleets);
  const tour = { next: layout.args.next, arcs, level, fleet: deliveriesOf(store, layout, present) };
  fleets.push({ layout, tour, brancher });
  store.onBacktrack((): void => void fleets.pop());
}

/** Whether a window or a limit of its own could rule a route out. */
function binds(layout: Layout, { rules }: Quantity): boolean {
  const [down, up] = layout.reach(rules);
  const isTight = ([min, max]: readonly number[]): boolean => max - min < up - down || min > down;
  return rules.windows.slice(layout.vehicles).some(Boolean) || rules.limits.some(isTight);
}

/** A stop that adds more than lies between the limits cannot be served. */
function postOversize(
  store: Store,
  layout: Layout,
  { rules }: Quantity,
  present: readonly Literal[],
): void {
  const [least, most] = hullOf(rules.limits);
  if (rules.travels !== undefined || rules.waits) return;
  for (const [stop, amount] of rules.amounts.entries())
    if (Math.abs(amount) > most - least)
      store.addClause([opposite(present[layout.vehicles + stop])]);
}

function* postPairs(
  store: Store,
  layout: Layout,
  { vehicle, dimensions, position }: Quantities,
  present: readonly Literal[],
): Work {
  const rising = dimensions.filter(({ rules }: Quantity): boolean => layout.reach(rules)[0] === 0);
  for (const pair of layout.args.pairs) {
    const [first, second] = pair.map((stop: number): number => layout.vehicles + stop);
    store.addDifference(vehicle.levels[first], 0, vehicle.levels[second]);
    store.addDifference(vehicle.levels[second], 0, vehicle.levels[first]);
    for (const { levels, rules } of [position as Quantity, ...rising]) {
      const step = rules.amounts[pair[rules.waits ? 0 : 1]];
      store.addDifference(levels[first], step, levels[second], present[first]);
    }
    yield 32;
  }
}

/** A stop can be on a vehicle only if that is used and its limits allow it, and is on it if it is first or last. */
function* postCarriers(
  store: Store,
  layout: Layout,
  arcs: Arcs,
  { vehicle: { levels: carriers }, dimensions }: Quantities,
  present: readonly Literal[],
): Work {
  for (let stop = layout.vehicles; stop < layout.nodes && !store.failed; stop++) {
    for (let vehicle = 0; vehicle < layout.vehicles; vehicle++) {
      const isOn = store.equals(carriers[stop], vehicle);
      store.addClause([opposite(isOn), present[vehicle]]);
      store.addClause([isOn, opposite(arcs.literal(vehicle, stop))]);
      store.addClause([isOn, opposite(arcs.literal(stop, layout.nodeAt(layout.nodes + vehicle)))]);
      for (const { levels, rules } of dimensions) {
        const [least, most] = rules.limits[vehicle];
        store.addClause([opposite(isOn), store.atLeast(levels[stop], least)]);
        store.addClause([opposite(isOn), store.atMost(levels[stop], most)]);
      }
    }
    yield 16 * layout.vehicles;
  }
}

/** For the capacity cuts: what the stops that must be served take of the load that needs most vehicles. */
function deliveriesOf(
  store: Store,
  layout: Layout,
  present: readonly Literal[],
): Fleet | undefined {
  const { vehicles, args } = layout;
  let [best, most] = [
    { capacities: new Array<number>(vehicles).fill(1), demands: present.map((): number => 0) },
    0,
  ];
  for (const { amounts, preloads, limits, travels, waits } of args.dimensions) {
    const taken = preloads ?? (travels || waits ? [-1] : amounts);
    if (taken.some((each: number): boolean => each < 0)) continue;
    const capacities = limits.map(([min, max]: readonly number[]): number =>
      preloads ? max : max - min,
    );
    const demands = present.map((each: Literal, node: number): number =>
      node >= vehicles && store.isTrue(each) ? taken[node - vehicles] : 0,
    );
    const need =
      demands.reduce((a: number, b: number): number => a + b) / Math.max(1, ...capacities);
    if (need > most) [best, most] = [{ capacities, demands }, need];
  }
  return vehicles > 1 ? best : undefined;
}
