/** Ties the objective to the arcs of a fleet, so that the bounds on tours serve it too. */
import { type Objective, type Operand, element } from '@tutti-cp/concert';
import { type FleetCost, type Layout, readFleet } from '@tutti-cp/concert/planning';
import { ArcCosts, LinearForm, type TourSum } from '@tutti-cp/concert/structure';
import { type Extraction, OverflowError, type Work } from '@tutti-cp/solver';
import type { Tour } from '../circuit/circuit.js';
import { limitOf } from '../costs/budgets.js';
import { boundOn } from '../strengthening/strengthener.js';
import type { FleetBrancher } from './fleet-brancher.js';

export interface PostedFleet {
  readonly layout: Layout;
  readonly tour: Tour;
  readonly brancher: FleetBrancher;
  /** The objective that it has a bound for. */
  objective?: Objective;
}

/** For `Extraction.state`: the fleets whose arcs have literals. */
export function postedFleets(): PostedFleet[] {
  return [];
}

export function strengthenFleets(extraction: Extraction): void {
  const objective = extraction.objectives.at(0);
  for (const fleet of extraction.state(postedFleets)) {
    if (fleet.objective === objective) continue;
    fleet.objective = objective;
    fleet.brancher.bound = undefined;
    if (objective !== undefined) extraction.inSteps(strengthen(extraction, fleet, objective));
  }
}

function* strengthen(extraction: Extraction, fleet: PostedFleet, source: Objective): Work {
  const { layout, tour } = fleet;
  const { nodes } = layout;
  const reading = readFleet(layout.args);
  const form = new LinearForm().add(source.sense === 'minimize' ? 1 : -1, source.expression);
  if (!reading.isPlain || !form.isExact || nodes < 3) return;
  const cost = reading.costOf(form);
  const matrix = yield* leastCosts(extraction, fleet, cost);
  if (!matrix.some(Boolean)) return;
  const rest = cost.rest.add(1, cost.curved);
  const separable = new LinearForm().add(rest.constant, 1);
  rest.constant = 0;
  for (const [node, successor] of tour.next.entries()) {
    const row = matrix.subarray(node * nodes, (node + 1) * nodes);
    separable.add(
      1,
      element(
        Array.from(row, (each: number): Operand => each || 0),
        successor,
      ),
    );
    yield nodes;
  }
  const costs = yield* ArcCosts.of(nodes, matrix, separable.constant);
  if (costs === undefined) return;
  const rough = { functions: new Map(), constant: NaN, limit: Infinity, isEquation: false };
  const sum: TourSum = { ...rough, source, separable, rest, costs, isBroad: true };
  try {
    const excess = limitOf(extraction, sum)
      .times(-1)
      .addConstant(separable.constant - costs.constant);
    for (const [term, factor] of separable.terms) extraction.sum(term, factor, excess);
    extraction.postAtMost(excess, 0);
    fleet.brancher.bound = yield* boundOn(extraction, tour, sum, [sum]);
    if (fleet.brancher.bound !== undefined) yield* fleet.brancher.bound.install(extraction.store);
  } catch (error) {
    // All of this is redundant, so numbers too large for it are no reason to refuse the model.
    if (!(error instanceof OverflowError)) throw error;
  }
}

/** The least that each arc adds on any vehicle; `NaN` where there is none. A fee counts as its node is left. */
function* leastCosts(
  { store }: Extraction,
  { layout, tour: { arcs } }: PostedFleet,
  { rates, fees }: FleetCost,
): Work<Float64Array> {
  const { nodes, vehicles, args } = layout;
  const keyOf = (vehicle: number): string =>
    rates
      .map((each: Float64Array, i: number): unknown => [
        each[vehicle],
        args.dimensions[i].travels?.[vehicle],
      ])
      .join();
  const byKey = new Map(
    Array.from({ length: vehicles }, (_: unknown, i: number): [string, number] => [keyOf(i), i]),
  );
  const matrix = new Float64Array(nodes * nodes).fill(NaN);
  for (const [arc, literal] of arcs.literals.entries()) {
    if (store.isFalse(literal)) continue;
    const [tail, head] = [arcs.tails[arc], layout.pointAt(arcs.heads[arc])];
    const terminal = layout.isStop(tail) ? head : tail;
    const costOn = (vehicle: number): number =>
      rates.reduce(
        (total: number, each: Float64Array, i: number): number =>
          total + each[vehicle] * layout.step(args.dimensions[i], vehicle, tail, head),
        fees[tail],
      );
    const isIdle = tail === head || !(layout.isStop(tail) || layout.isStop(head));
    const takers = layout.isStop(terminal) ? [...byKey.values()] : [terminal % nodes];
    matrix[tail * nodes + arcs.heads[arc]] = isIdle ? 0 : Math.min(...takers.map(costOn));
    yield 2 * takers.length;
  }
  return matrix;
}
