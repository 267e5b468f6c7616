import { StrongComponents } from '@tutti-cp/concert/structure';
import type { Work } from '../../engine/clock.js';
import type { Variable } from '../../engine/literal.js';
import type { Cause, Priority, Propagator } from '../../engine/propagator.js';
import type { Store } from '../../engine/store.js';
import { type Edges, Matching } from './matching.js';

/** Stored reasons are negative. */
const NO_CAUSE = 0;

/**
 * Each left node uses at least its demand of edges, and each right node at most its capacity. Either
 * all demands or all capacities must be 1. An edge that no such matching can use is made false (Régin,
 * AAAI 1994 and 1996).
 *
 * The reason is a Hall set: left nodes whose demands fill the only right nodes that they can still
 * use (Downing, Feydy and Stuckey, ACSC 2012). The one given is the smallest that holds the edge's end.
 */
export class HallSets implements Propagator {
  readonly priority: Priority = 'slow';
  /** For each node, its demand or capacity. */
  private readonly variables: readonly Variable[];
  private readonly matching: Matching;
  private readonly components: StrongComponents;
  /** For each component, the reason made for it in this run. */
  private readonly causes: Int32Array;

  constructor(
    store: Store,
    demands: readonly Variable[],
    capacities: readonly Variable[],
    edges: Edges,
  ) {
    this.variables = [...demands, ...capacities];
    this.matching = new Matching(store, demands.length, capacities.length, edges);
    this.components = new StrongComponents(this.matching.firsts);
    this.causes = new Int32Array(this.variables.length);
  }

  /** The matching's residual graph. */
  private readonly headAt = (place: number, node: number): number => {
    const edge = this.matching.incident[place];
    return this.matching.leads(edge, node) ? this.matching.across(edge, node) : -1;
  };

  post(store: Store): void {
    for (const literal of this.matching.literals) store.onFalse(literal);
    for (const [node, variable] of this.variables.entries()) {
      if (store.isFixed(variable)) continue;
      if (node < this.matching.leftCount) store.onMin(variable);
      else store.onMax(variable);
    }
  }

  propagate(store: Store): boolean {
    return store.inSteps(this.run(store));
  }

  private *run(store: Store): Work<boolean> {
    const { variables, matching, components, causes } = this;
    const { leftCount, limits, firsts, incident, literals } = matching;
    for (let node = 0; node < variables.length; node++) {
      const limit = node < leftCount ? store.min(variables[node]) : store.max(variables[node]);
      limits[node] = Math.max(limit, 0);
    }
    if (!(yield* matching.repair())) return store.fail(this.explainReached(store));

    const { roots, marks: reachesRoom } = components;
    for (let node = 0; node < variables.length; node++) reachesRoom[node] = +matching.hasRoom(node);
    components.find(this.headAt);
    causes.fill(NO_CAUSE);
    for (let right = leftCount; right < variables.length; right++) {
      if (reachesRoom[right] === 1) continue;
      const root = roots[right];
      for (let at = firsts[right]; at < firsts[right + 1]; at++) {
        const edge = incident[at];
        if (roots[matching.across(edge, right)] === root || store.isFalse(literals[edge])) continue;
        if (causes[root] === NO_CAUSE) {
          matching.explore(right);
          causes[root] = this.explainReached(store);
        }
        if (!store.setFalse(literals[edge], causes[root])) return false;
      }
      if (matching.isDue) yield matching.takeWork();
    }
    return true;
  }

  private explainReached(store: Store): Cause {
    const { variables, matching } = this;
    const { limits, firsts, incident, literals } = matching;
    const reason = store.reason();
    for (let i = 0; i < matching.reachedCount; i++) {
      const node = matching.reached[i];
      if (node >= matching.leftCount) {
        reason.atMost(variables[node], limits[node]);
        continue;
      }
      reason.atLeast(variables[node], limits[node]);
      for (let at = firsts[node]; at < firsts[node + 1]; at++) {
        const edge = incident[at];
        if (!matching.wasReached(matching.across(edge, node))) reason.isFalse(literals[edge]);
      }
    }
    return reason.done();
  }
}
