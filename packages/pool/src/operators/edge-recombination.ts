import type { ArcCosts } from '@tutti-cp/concert/structure';
import type { Random } from '@tutti-cp/solver';
import { Fragments } from './fragments.js';

type Successors = readonly number[];
type Edge = readonly [from: number, to: number];

/** What is known of the graph that a tour runs in. */
export interface Network {
  readonly costs: ArcCosts | undefined;
  /** Unless costs show otherwise, a path may not be turned round. */
  readonly isDirected: boolean;
}

/** The links between this many ends are sorted. Where there are more, each first takes its cheapest. */
const MAX_ENDS = 100;

function joinCheaply(
  fragments: Fragments,
  nodes: readonly number[],
  costs: ArcCosts | undefined,
  random: Random,
): void {
  const isEnd = (node: number): boolean => fragments.isEnd(node);
  let ends = nodes.filter(isEnd);
  for (; ends.length > MAX_ENDS; ends = ends.filter(isEnd)) {
    for (const from of random.shuffle(ends).slice(MAX_ENDS / 2)) {
      let [best, least] = [from, Infinity];
      for (const to of ends) {
        const cost = fragments.canJoin(from, to) ? (costs?.of(from, to) ?? 0) : Infinity;
        if (cost < least) [best, least] = [to, cost];
      }
      fragments.join(from, best);
    }
  }
  const links = ends.flatMap((from: number): Edge[] => ends.map((to: number): Edge => [from, to]));
  if (costs === undefined) random.shuffle(links);
  else links.sort((a: Edge, b: Edge): number => costs.of(a[0], a[1]) - costs.of(b[0], b[1]));
  for (const [from, to] of links) fragments.join(from, to);
}

/**
 * Keeps the edges that the parents share, then those of the first within the region and of the second
 * outside it, and joins the paths greedily (after Jung and Moon, IEEE Trans. Evol. Comput. 6, 2002).
 * Returns the nodes that the offspring visits, in order.
 */
export function recombine(
  { costs, isDirected }: Network,
  [first, second]: readonly Successors[],
  region: ReadonlySet<number>,
  random: Random,
): number[] {
  const donor = (node: number): Successors => (region.has(node) ? first : second);
  const isVisited = (node: number): boolean => donor(node)[node] !== node;
  const nodes = [...first.keys()].filter(isVisited);
  const fragments = new Fragments(first.length, isDirected);
  const inherit = (parent: Successors, isWanted: (from: number, to: number) => boolean): void => {
    for (const from of nodes) {
      const to = parent[from];
      if (isVisited(to) && isWanted(from, to)) fragments.join(from, to);
    }
  };
  inherit(
    first,
    (from: number, to: number): boolean =>
      second[from] === to || (!isDirected && second[to] === from),
  );
  inherit(first, (from: number, to: number): boolean => region.has(from) && region.has(to));
  inherit(second, (from: number, to: number): boolean => !region.has(from) && !region.has(to));
  for (const parent of random.shuffle([first, second])) inherit(parent, (): boolean => true);
  joinCheaply(fragments, nodes, costs, random);
  return fragments.path(nodes);
}

/** The mean cost of the edges of an offspring, or infinity if it merely repeats a parent. */
export function appraise(
  { costs, isDirected }: Network,
  parents: readonly Successors[],
  path: readonly number[],
): number {
  const after = (stop: number): number => path[(stop + 1) % path.length];
  const repeats = (parent: Successors): boolean =>
    path.every(
      (node: number, stop: number): boolean =>
        parent[node] === after(stop) || (!isDirected && parent[after(stop)] === node),
    );
  if (parents.some(repeats)) return Infinity;
  return (
    path.reduce(
      (total: number, node: number, stop: number): number =>
        total + (costs?.of(node, after(stop)) ?? 0),
      0,
    ) / path.length
  );
}
