import type {
  Episode,
  EpisodeEnd,
  Episodes,
  MethodContext,
  SearchMethod,
  Store,
  Work,
} from '@tutti-cp/solver';
import { Relaxation, Program } from '@tutti-cp/solver/linear';
import { Cutter } from '../cuts/cutter.js';
import { Builder } from '../rows/builder.js';
import { Explorer } from './explorer.js';
import { Merit } from './merit.js';
import { Root } from './root.js';

const PATIENCE = 3.5e6;
/** The rotation counts shares against activity search, which has about one part in so many of the rest. */
const CLAIM = 8;
/** The work of one turn of building, which cannot be paused. */
const BUILDING_TURN = 100_000;

/** Builds the relaxation once the model has proved hard, and gives it the turns that it earns. */
class RelaxedSearch {
  private readonly context: MethodContext;
  private readonly store: Store;
  private readonly merit: Merit;
  private building: Work | undefined;
  private explorer: Explorer | undefined = undefined;

  constructor(context: MethodContext, patience: number) {
    this.context = context;
    this.store = context.extraction.store;
    this.merit = new Merit(context, patience);
    this.building = this.build();
  }

  next(): Episode | undefined {
    const { merit, store, building, explorer } = this;
    // Rows and cuts rest on the bounds at the root, which cannot be read under assumptions.
    if (store.depth > 0 || explorer?.root.isHopeless === true || !merit.begin(explorer))
      return undefined;
    const episode = building === undefined ? explorer?.next() : this.buildOn(building);
    if (episode === undefined) return undefined;
    const ended = (end: EpisodeEnd): void => {
      episode.ended?.(end);
      merit.end(end);
    };
    return { ...episode, share: CLAIM * merit.share, ended };
  }

  private buildOn(building: Work): Episode {
    for (let work = 0; work < BUILDING_TURN && this.building !== undefined;) {
      const step = building.next();
      if (step.done === true) this.building = undefined;
      else work += this.store.shouldPause(step.value) ? Infinity : step.value;
    }
    return { failures: 0 };
  }

  private *build(): Work {
    const { context, store } = this;
    const builder = new Builder(context.extraction);
    const formulation = yield* builder.build(context.objective);
    if (formulation === undefined) return;
    const program = new Program(formulation);
    const relaxation = new Relaxation(store, program, context.objective);
    store.post(relaxation);
    const root = new Root(context, relaxation, new Cutter(program, builder));
    this.explorer = new Explorer(context, relaxation, root, builder);
  }
}

/** A model that is solved with less work than `patience` is easy, and is never relaxed. */
export function lpMethod(patience: number = PATIENCE): SearchMethod {
  return {
    name: 'lp',
    isExact: true,
    start(context: MethodContext): Episodes {
      const search = new RelaxedSearch(context, patience);
      return (): Episode | undefined => search.next();
    },
  };
}
