import type { Model, Operand } from '@tutti-cp/concert';
import { structureOf } from '@tutti-cp/concert/structure';
import type { EpisodeEnd, Random, Work } from '@tutti-cp/solver';
import type { Annealer } from '../annealing/annealer.js';
import { type Fragment, Pins } from './fragment.js';
import { ConstraintGraph } from './graph-fragment.js';
import { orderFragments } from './order-fragments.js';
import type { Orders } from './orders.js';
import {
  propagatedFragment,
  randomFragment,
  stretchFragment,
  valueFragment,
} from './plain-fragments.js';
import { routeFragment } from './route-fragment.js';
import { Units } from './units.js';

const FIRST_SHARE = 0.2;
const MIN_SHARE = 0.002;
const MAX_SHARE = 0.95;
/** The least step of a size, in log odds. The first steps are larger. */
const MIN_STEP = 0.1;
/** The claim to work of a kind that never succeeds. Each success adds 1, and fades the earlier ones. */
const BASE_CLAIM = 0.5;
const FADING = 0.85;
const MAX_BATCH = 8;
/** A batch is made in one go, so its fragments together hold no more variables than this, unless one does. */
const MAX_PINS = 40_000;
const BATCH_SHARE = 0.4;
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
  private readonly connected: readonly Fragment[];
  private readonly kinds: readonly Kind[];
  private current: Kind | undefined = undefined;

  private constructor(
    graph: ConstraintGraph,
    connected: readonly Fragment[],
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

  /** `branched` is what the search's goal branches on, if anything. Annealing knows the decisions, and who causes the cost. */
  static *of(
    model: Model,
    branched: readonly Operand[],
    random: Random,
    orders: Orders,
    annealer?: Annealer,
  ): Work<FragmentChoice> {
    const { conjuncts, tours, resources } = structureOf(model);
    yield conjuncts.length;
    const units = new Units(model, branched, annealer?.compiled);
    yield model.variables.length;
    const anyone = (): number => random.below(units.count);
    const culprit = (): number => {
      const unit = units.unitOf(annealer?.culprit());
      return unit >= 0 ? unit : anyone();
    };
    const graph = new ConstraintGraph(model);
    const connected = (annealer ? [anyone, culprit] : [anyone]).map(
      (first: () => number): Fragment => graph.fragment(units, first),
    );
    yield conjuncts.length;
    const plain = [
      randomFragment(units),
      ...connected,
      stretchFragment(units),
      valueFragment(units),
      propagatedFragment(units, culprit),
    ];
    const fragments = [
      yield* orderFragments(model, resources, orders),
      (tours.length > 0 ? yield* routeFragment(tours[0]) : undefined) ?? [],
      units.count > 0 ? plain : (): Pins => new Pins(),
    ];
    return new FragmentChoice(graph, connected, fragments.flat(), random);
  }

  /** Before `next`: while the graph is being read, that takes its fragment's turns. Returns the work. */
  prepare(): number {
    const kind = this.due();
    const work = this.connected.includes(kind.fragment) ? this.graph.read(READING_SLICE) : 0;
    kind.debt += work / BASE_CLAIM;
    return work;
  }

  /** Fragments of one kind, of the solution with these values: so many that together they leave most of it held. */
  next(values: readonly number[], most: number = MAX_BATCH): Pins[] {
    const kind = this.due();
    this.current = kind;
    const fitting = Math.min(most, MAX_PINS / values.length, BATCH_SHARE / kind.share);
    const length = Math.max(1, Math.floor(fitting));
    return Array.from({ length }, (): Pins => kind.fragment(kind.share, values, this.random));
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
