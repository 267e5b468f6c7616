import type { Extraction, FilterLevel, Store, Variable, Work } from '@tutti-cp/solver';
import { postOrder } from '../no-overlap/pairs.js';
import { postUnaryRules } from '../no-overlap/unary-resource.js';
import { type Activity, earliest, identityOf, latest } from '../tasks/activity.js';
import { EXTRACTION_WORK } from '../tasks/steps.js';

/** Beyond this many tasks on a resource, its pairs are too many to look at. */
const MAX_TASKS = 500;
/** The most pairs that get a Boolean for their order. */
const MAX_PAIRS = 20_000;
/** Once this many pairs of rivals are known, the remaining resources are not looked at. */
const MAX_RIVALRIES = 2 ** 20;
const MIN_CLIQUE_SIZE = 3;
const MAX_CLIQUES = 8;

export interface Resource {
  readonly activities: readonly Activity[];
  readonly capacity: Variable;
  readonly level: FilterLevel;
}

interface Node {
  readonly activity: Activity;
  /** The tasks that this one cannot run beside. */
  readonly rivals: Set<Node>;
  level: FilterLevel;
  isCovered: boolean;
}

/** Leaves a resource for `postCliques` to look at. One that is posted in a branch does without. */
export function noteResource(extraction: Extraction, resource: Resource): void {
  if (resource.activities.length > MAX_TASKS) return;
  const pending = extraction.state(noResources);
  pending.add(resource);
  extraction.store.onBacktrack((): void => void pending.delete(resource));
}

/**
 * Finds the pairs of tasks that are too tall to run together on some resource. Each gets a Boolean
 * for its order, and sets of mutual rivals are treated as machines (Baptiste and Le Pape,
 * Constraints 5, 2000), even where the rivalries come from different resources.
 */
export function postCliques(extraction: Extraction): void {
  const pending = extraction.state(noResources);
  if (pending.size > 0) extraction.inSteps(postRivalries(extraction, [...pending]));
  pending.clear();
}

function* postRivalries(extraction: Extraction, resources: readonly Resource[]): Work {
  const { store } = extraction;
  const nodes = yield* rivalryGraph(store, resources);

  let pairs = 0;
  for (const { rivals } of nodes) pairs += rivals.size / 2;
  if (pairs <= MAX_PAIRS) {
    const done = new Set<Node>();
    for (const node of nodes) {
      done.add(node);
      for (const rival of node.rivals) {
        if (!done.has(rival)) postOrder(extraction, node.activity, rival.activity);
      }
      yield node.rivals.size * EXTRACTION_WORK;
    }
  }

  nodes.sort(longestFirst);
  const cliques: Node[][] = [];
  for (const seed of nodes) {
    if (seed.isCovered) continue;
    const clique = cliqueAround(seed);
    for (const node of clique) node.isCovered = true;
    if (clique.length >= MIN_CLIQUE_SIZE) cliques.push(clique);
    yield seed.rivals.size * clique.length;
  }
  cliques.sort((a: Node[], b: Node[]): number => lengthOf(b) - lengthOf(a));
  for (const clique of cliques.slice(0, MAX_CLIQUES)) {
    const activities = clique.map(({ activity }: Node): Activity => activity);
    yield* postUnaryRules(store, activities, clique[0].level);
  }
}

function noResources(): Set<Resource> {
  return new Set();
}

function* rivalryGraph(store: Store, resources: readonly Resource[]): Work<Node[]> {
  const nodes = new Map<string, Node>();
  let pairs = 0;
  for (const { activities, capacity, level } of resources) {
    if (pairs > MAX_RIVALRIES) break;
    const members = activities.map((activity: Activity): Node => {
      const key = identityOf(activity);
      const node = nodes.get(key) ?? { activity, rivals: new Set(), level, isCovered: false };
      nodes.set(key, node);
      return node;
    });
    for (const [i, first] of activities.entries()) {
      const room = store.max(capacity) - first.demand.floor;
      for (let j = 0; j < i; j++) {
        if (members[i] === members[j]) continue;
        if (activities[j].demand.floor <= room && !areApart(store, first, activities[j])) continue;
        if (members[i].rivals.has(members[j])) continue;
        members[i].rivals.add(members[j]);
        members[j].rivals.add(members[i]);
        pairs++;
      }
      yield i;
    }
  }
  return [...nodes.values()];
}

function areApart(store: Store, first: Activity, second: Activity): boolean {
  return (
    latest(store, first.end) <= earliest(store, second.start) ||
    latest(store, second.end) <= earliest(store, first.start)
  );
}

/** A maximal clique, grown greedily. */
function cliqueAround(seed: Node): Node[] {
  const clique = [seed];
  for (const candidate of [...seed.rivals].sort(longestFirst)) {
    if (clique.every((node: Node): boolean => node.rivals.has(candidate))) clique.push(candidate);
  }
  return clique;
}

function longestFirst(a: Node, b: Node): number {
  return b.activity.duration.floor - a.activity.duration.floor;
}

function lengthOf(clique: readonly Node[]): number {
  let total = 0;
  for (const { activity } of clique) total += activity.duration.floor;
  return total;
}
