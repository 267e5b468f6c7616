import type { IntVar, Model, Operand } from '@tutti-cp/concert';
import { structureOf } from '@tutti-cp/concert/structure';
import type { EpisodeEnd, Random, Work } from '@tutti-cp/solver';
import { decisionVariables, withoutWideOnes } from './decisions.js';
import { type Fragment, Pins } from './fragment.js';
import { ConstraintGraph } from './graph-fragment.js';
import { randomFragment, stretchFragment, valueFragment } from './plain-fragments.js';
import { routeFragment } from './route-fragment.js';
import { windowFragment } from './window-fragment.js';

const FIRST_SHARE = 0.2;
const MIN_SHARE = 0.002;
const MAX_SHARE = 0.95;
/** The least step of a size, in log odds. The first steps are larger. */
const MIN_STEP = 0.1;
/** The claim to work of a kind that never succeeds. Each success adds 1, and fades the earlier ones. */
const BASE_CLAIM = 0.5;
const FADING = 0.85;
const READING_SLICE = 50_000;

interface Kind {
  readonly fragment: Fragment;
  share: number;
  uses: number;
  successes: number;
  /** The work that it has had, each part divided by its claim at the time. */
  debt: number;
}

/**
 * Adaptive large neighbourhood search (Shaw, CP 1998; Ropke and Pisinger, Transportation Science 40,
 * 2006). Kinds of fragment get work as they succeed. Each grows when a fragment is refuted, and
 * shrinks when one is too hard, so that it settles where half of them are searched to the end.
 */
export class FragmentChoice {
  private readonly random: Random;
  private readonly graph: ConstraintGraph;
  private readonly connected: Fragment;
  private readonly kinds: readonly Kind[];
  private current: Kind | undefined = undefined;

  private constructor(
    graph: ConstraintGraph,
    connected: Fragment,
    fragments: readonly Fragment[],
    random: Random,
  ) {
    this.random = random;
    this.graph = graph;
    this.connected = connected;
    this.kinds = fragments.map((fragment: Fragment): Kind => ({
      fragment,
      share: FIRST_SHARE,
      uses: 0,
      successes: 0,
      debt: 0,
    }));
  }

  /** `branched` is what the search's goal branches on, if anything. */
  static *of(model: Model, branched: readonly Operand[], random: Random): Work<FragmentChoice> {
    const { conjuncts, tours, resources } = structureOf(model);
    yield conjuncts.length;
    const decisions = withoutWideOnes(decisionVariables(model, branched)).map(
      ({ index }: IntVar): number => index,
    );
    yield model.variables.length;
    const graph = new ConstraintGraph(model);
    const connected = graph.fragment(decisions);
    yield conjuncts.length;
    const plain = [
      randomFragment(decisions),
      connected,
      stretchFragment(decisions),
      valueFragment(decisions),
    ];
    const fragments = [
      (yield* windowFragment(resources)) ?? [],
      (tours.length > 0 ? yield* routeFragment(tours[0]) : undefined) ?? [],
      decisions.length > 0 ? plain : (): Pins => new Pins(),
    ];
    return new FragmentChoice(graph, connected, fragments.flat(), random);
  }

  /** Before `next`: while the graph is being read, that takes its fragment's turns. Returns the work. */
  prepare(): number {
    const kind = this.due();
    const work = kind.fragment === this.connected ? this.graph.read(READING_SLICE) : 0;
    kind.debt += work / BASE_CLAIM;
    return work;
  }

  /** `values` are those of the best solution. */
  next(values: readonly number[]): Pins {
    const kind = this.due();
    this.current = kind;
    return kind.fragment(kind.share, values, this.random);
  }

  /** How the search of the latest fragment has ended, and what it took. */
  learn(end: EpisodeEnd, work: number): void {
    const kind = this.current as Kind;
    kind.debt += work / (BASE_CLAIM + kind.successes);
    if (end === 'solution') {
      for (const each of this.kinds) each.successes *= FADING;
      kind.successes++;
      return;
    }
    const step = Math.max(MIN_STEP, 1 / Math.sqrt(++kind.uses));
    const odds = (kind.share / (1 - kind.share)) * Math.exp(end === 'abandoned' ? step : -step);
    kind.share = Math.max(MIN_SHARE, Math.min(MAX_SHARE, odds / (1 + odds)));
  }

  private due(): Kind {
    return this.kinds.reduce((a: Kind, b: Kind): Kind => (b.debt < a.debt ? b : a));
  }
}
