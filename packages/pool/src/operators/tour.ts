import type { IntExpr, Operand, Solution } from '@tutti-cp/concert';
import type { ArcCosts, Tour as TourStructure } from '@tutti-cp/concert/structure';
import {
  type Brancher,
  type Decision,
  type Extraction,
  Goal,
  type Random,
  type Store,
  type View,
} from '@tutti-cp/solver';
import { runSteps } from '@tutti-cp/solver/orchestration';
import { type Distance, edges, hamming } from '../ranking/distances.js';
import { type Network, appraise, recombine } from './edge-recombination.js';
import { type Wish, approach, preferValues } from './preferences.js';

/** How much dearer an arc may seem when a tour is built greedily. */
const NOISE = 0.3;
/** The greatest share of the nodes whose arcs a mutation drops. */
const MAX_REGION = 0.2;
const BROOD = 6;

/** The successors of a model's tour, and what operators propose for them: edges. */
export class Tour implements Network {
  readonly distance: Distance;
  private readonly structure: TourStructure;
  private readonly next: readonly Operand[];
  /** The nodes below this number stand for the depot of a fleet. */
  private readonly depotCount: number;
  private known: { readonly costs: ArcCosts | undefined } | undefined = undefined;

  constructor(structure: TourStructure) {
    const { next } = structure.constraint.args;
    const [byArcs, byEdges] = [hamming(next), edges(next)];
    this.structure = structure;
    this.next = next;
    this.depotCount = structure.fleet?.capacities.length ?? 0;
    this.distance = {
      between: (a: Solution, b: Solution): number =>
        (this.isDirected ? byArcs : byEdges).between(a, b),
      from: (solution: Solution): IntExpr => (this.isDirected ? byArcs : byEdges).from(solution),
    };
  }

  /** They are read when first needed, so that a search which is stopped sooner does not wait. */
  get costs(): ArcCosts | undefined {
    return (this.known ??= { costs: runSteps(this.structure.distances()) }).costs;
  }

  get isDirected(): boolean {
    return this.costs?.isBalanced !== true;
  }

  /** The goal that extends the path through a random node by a cheap arc, again and again. */
  random(random: Random): Goal {
    return Goal.fromBrancher((extraction: Extraction): Brancher => {
      const views = this.next.map((each: Operand): View => extraction.view(each));
      let node = random.below(views.length);
      const decide = (store: Store, decision: Decision): boolean => {
        for (let left = views.length; left > 0 && views[node].isFixed(); left--)
          node = views[node].min();
        const open = views[node].isFixed()
          ? views.findIndex((each: View): boolean => !each.isFixed())
          : node;
        if (open < 0) return false;
        node = open;
        return approach(
          views[node],
          this.cheapSuccessor(node, views[node], random),
          store,
          decision,
        );
      };
      return { decide };
    });
  }

  /** Recombining costs far less than repairing, so it proposes the best of several recombinations. */
  crossover(parents: readonly Solution[], random: Random): Goal {
    const tours = parents.map((parent: Solution): number[] => parent.values(this.next));
    const brood = Array.from({ length: BROOD }, (): number[] => {
      const size = (0.1 + 0.4 * random.fraction()) * this.next.length;
      return recombine(this, tours, this.region(tours[0], size, random), random);
    });
    const prices = brood.map((each: number[]): number => appraise(this, tours, each));
    const path = brood[prices.indexOf(Math.min(...prices))];
    const visited = new Set(path);
    const skipped = [...this.next.keys()].filter((node: number): boolean => !visited.has(node));
    const wishes = [
      ...skipped.map((node: number): Wish => [this.next[node], node]),
      ...path.map((node: number, i: number): Wish => [
        this.next[node],
        path[(i + 1) % path.length],
      ]),
    ];
    return Goal.and(preferValues(wishes), this.random(random));
  }

  /** Keeps the parent's arcs, but for those that leave the nodes of a region. */
  mutation(parent: Solution, random: Random): Goal {
    const successors = parent.values(this.next);
    const region = this.region(
      successors,
      4 + random.below(MAX_REGION * successors.length),
      random,
    );
    const kept = successors.flatMap((to: number, from: number): Wish[] =>
      region.has(from) ? [] : [[this.next[from], to]],
    );
    return Goal.and(preferValues(kept), this.random(random));
  }

  /** Only if it must does a node stay out of a subcircuit, or a vehicle go home. */
  private cheapSuccessor(from: number, successor: View, random: Random): number {
    let cheapest = successor.min() === from ? successor.max() : successor.min();
    let least = Infinity;
    for (const to of successor.values()) {
      const cost = (this.costs?.of(from, to) ?? 1) * (1 + NOISE * random.fraction());
      if (to === from || to < this.depotCount || cost >= least) continue;
      cheapest = to;
      least = cost;
    }
    return cheapest;
  }

  /** The nodes nearest to a random one; without costs, those that follow it on the tour. */
  private region(successors: readonly number[], size: number, random: Random): Set<number> {
    const centre = random.below(successors.length);
    const { length } = successors;
    const row = this.costs?.matrix.subarray(centre * length, (centre + 1) * length);
    if (row !== undefined) {
      const nearest = [...row.keys()].sort((a: number, b: number): number => row[a] - row[b]);
      return new Set(nearest.slice(0, Math.ceil(size)));
    }
    const region = new Set<number>();
    for (let node = centre; region.size < size && !region.has(node); node = successors[node])
      region.add(node);
    return region;
  }
}
