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
import { Fragments } from './fragments.js';
import { type Wish, approach, preferValues } from './preferences.js';

type Costs = readonly (readonly number[])[];
type Edge = readonly [from: number, to: number];

/** How much dearer an arc may seem when a tour is built greedily. */
const NOISE = 0.3;
/** The greatest share of the nodes whose arcs a mutation drops. */
const MAX_REGION = 0.2;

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
export class Tour {
  readonly distance: Distance;
  private readonly next: readonly Operand[];
  private readonly costs: Costs | undefined;
  /** Unless costs show otherwise, a path may not be turned round. */
  private readonly isDirected: boolean;

  private constructor(next: readonly Operand[], costs: Costs | undefined) {
    const isSkewed = (row: readonly number[], from: number, all: Costs): boolean =>
      row.some((cost: number, to: number): boolean => cost !== all[to][from]);
    this.next = next;
    this.costs = costs;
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
        if (next.length > 0) return new Tour(next, costsOf(model, next));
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

  /**
   * Keeps the edges that the parents share, then those of one parent within a region and of the other
   * outside it, and joins the paths greedily (after Jung and Moon, IEEE Trans. Evol. Comput. 6, 2002).
   */
  crossover(parents: readonly Solution[], random: Random): Goal {
    const [first, second] = parents.map((parent: Solution): number[] => parent.values(this.next));
    const region = this.region(first, (0.1 + 0.4 * random.fraction()) * first.length, random);
    const donor = (node: number): number[] => (region.has(node) ? first : second);
    const nodes = [...first.keys()].filter((node: number): boolean => donor(node)[node] !== node);
    const isVisited = new Set(nodes);
    const fragments = new Fragments(first.length, this.isDirected);
    const inherit = (
      parent: readonly number[],
      isWanted: (from: number, to: number) => boolean,
    ): void => {
      for (const from of nodes) {
        if (isVisited.has(parent[from]) && isWanted(from, parent[from]))
          fragments.join(from, parent[from]);
      }
    };
    inherit(
      first,
      (from: number, to: number): boolean =>
        second[from] === to || (!this.isDirected && second[to] === from),
    );
    inherit(first, (from: number, to: number): boolean => region.has(from) && region.has(to));
    inherit(second, (from: number, to: number): boolean => !region.has(from) && !region.has(to));
    for (const parent of random.shuffle([first, second])) inherit(parent, (): boolean => true);
    this.joinCheaply(fragments, nodes, random);

    const path = fragments.path(nodes);
    const skipped = [...first.keys()].filter((node: number): boolean => !isVisited.has(node));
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

  /** A node stays out of a subcircuit only if it must. */
  private cheapSuccessor(from: number, successor: View, random: Random): number {
    let cheapest = from;
    let least = Infinity;
    for (const to of successor.values()) {
      const cost = (this.costs?.[from][to] ?? 1) * (1 + NOISE * random.fraction());
      if (to === from || cost >= least) continue;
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

  private joinCheaply(fragments: Fragments, nodes: readonly number[], random: Random): void {
    const { costs } = this;
    const ends = nodes.filter((node: number): boolean => fragments.isEnd(node));
    const links = ends.flatMap((from: number): Edge[] =>
      ends.map((to: number): Edge => [from, to]),
    );
    if (costs === undefined) random.shuffle(links);
    else links.sort((a: Edge, b: Edge): number => costs[a[0]][a[1]] - costs[b[0]][b[1]]);
    for (const [from, to] of links) fragments.join(from, to);
  }
}
