import {
  type Constraint,
  type IntExpr,
  type Model,
  type Objective,
  type Operand,
  type Solution,
  kinds,
  postOrder,
} from '@tutti-cp/concert';
import {
  type Brancher,
  type Decision,
  type Extraction,
  Goal,
  type Random,
  type Store,
  type View,
} from '@tutti-cp/solver';
import { type Distance, edges, hamming } from '../ranking/distances.js';
import { type Costs, type Network, appraise, recombine } from './edge-recombination.js';
import { type Wish, approach, preferValues } from './preferences.js';

/** How much dearer an arc may seem when a tour is built greedily. */
const NOISE = 0.3;
/** The greatest share of the nodes whose arcs a mutation drops. */
const MAX_REGION = 0.2;
const BROOD = 6;

/** The first table of numbers that each successor looks up, in an objective or else a constraint. */
function costsOf(model: Model, next: readonly Operand[]): Costs | undefined {
  const goals = model.objectives.map(({ expression }: Objective): IntExpr => expression);
  const rows = new Map<Operand, readonly number[]>();
  for (const node of postOrder([...goals, ...model.constraints])) {
    if (!kinds.element.matches(node) || rows.has(node.args.index)) continue;
    const { index, items } = node.args;
    if (items.length === next.length && items.every(Number.isInteger))
      rows.set(index, items as number[]);
  }
  const costs = next.map((each: Operand): readonly number[] | undefined => rows.get(each));
  return costs.includes(undefined) ? undefined : (costs as Costs);
}

/** The successors of a model's tour, and what operators propose for them: edges. */
export class Tour implements Network {
  readonly distance: Distance;
  private readonly next: readonly Operand[];
  readonly costs: Costs | undefined;
  /** The nodes below this number stand for the depot of a fleet. */
  private readonly depotCount: number;
  readonly isDirected: boolean;

  private constructor(next: readonly Operand[], costs: Costs | undefined, depotCount: number) {
    const isSkewed = (row: readonly number[], from: number, all: Costs): boolean =>
      row.some((cost: number, to: number): boolean => cost !== all[to][from]);
    this.next = next;
    this.costs = costs;
    this.depotCount = depotCount;
    this.isDirected = costs?.some(isSkewed) ?? true;
    this.distance = this.isDirected ? hamming(next) : edges(next);
  }

  static among(constraints: readonly Constraint[], model: Model): Tour | undefined {
    for (const each of constraints) {
      if (
        kinds.circuit.matches(each) ||
        kinds.subCircuit.matches(each) ||
        kinds.routes.matches(each)
      ) {
        const { next } = each.args;
        const depotCount = kinds.routes.matches(each) ? each.args.capacities.length : 0;
        if (next.length > 0) return new Tour(next, costsOf(model, next), depotCount);
      }
    }
    return undefined;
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
      const cost = (this.costs?.[from][to] ?? 1) * (1 + NOISE * random.fraction());
      if (to === from || to < this.depotCount || cost >= least) continue;
      cheapest = to;
      least = cost;
    }
    return cheapest;
  }

  /** The nodes nearest to a random one; without costs, those that follow it on the tour. */
  private region(successors: readonly number[], size: number, random: Random): Set<number> {
    const centre = random.below(successors.length);
    const row = this.costs?.[centre];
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
