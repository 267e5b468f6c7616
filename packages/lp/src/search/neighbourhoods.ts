import type {
  Brancher,
  Decision,
  Episode,
  EpisodeEnd,
  MethodContext,
  Store,
  Variable,
} from '@tutti-cp/solver';
import type { Program } from '@tutti-cp/solver/linear';

const FIRST_SIZE = 0.1;
const MAX_SIZE = 0.9;
/** What the size is multiplied or divided by after each try. */
const ADAPTATION = 1.15;
/** Chance counts for this much in what is freed, where a whole unit between the solutions counts 1. */
const CHANCE = 1.4;

/** A variable that is to stay at or above its value. */
interface Hold {
  readonly variable: Variable;
  readonly doubt: number;
  value: number;
}

/**
 * Fragments of the best solution to search anew, around the columns where it differs from the solution
 * at the root (RINS: Danna, Rothberg and Le Pape, Mathematical Programming 102, 2005). Or fragments of
 * that solution itself, rounded (RENS: Berthold, Mathematical Programming Computation 6, 2014).
 *
 * It holds columns that the solution has above their minimum, and leaves the rest to propagation.
 * A fragment grows after one that was searched to the end, and shrinks after one that was not.
 */
export class Neighbourhoods {
  private readonly context: MethodContext;
  private readonly program: Program;
  private readonly isRounding: boolean;
  /** The part of those columns that a fragment frees. */
  private size: number = FIRST_SIZE;

  constructor(context: MethodContext, program: Program, isRounding: boolean) {
    this.isRounding = isRounding;
    this.context = context;
    this.program = program;
  }

  /** Holds all but a fragment, lets `rest` search that, and is abandoned once it is refuted. */
  episode(relaxed: Float64Array, rest: Brancher, failures: number): Episode {
    const holds = this.choose(relaxed);
    const granted = this.context.extraction.store.reversibleInt(0);
    let isEntered = false;
    let isRefuted = false;
    const decide = (store: Store, decision: Decision): boolean => {
      for (let next = granted.getValue(); next < holds.length; next++) {
        const { variable, value } = holds[next];
        if (store.min(variable) >= value) continue;
        if (store.max(variable) >= value) {
          granted.setValue(next);
          return decision.atLeast(variable, value);
        }
        if ((isRefuted = isEntered)) return decision.abandon();
        // On the way in, a value that the need to improve has ruled out merely widens the fragment.
        holds[next].value = -Infinity;
      }
      granted.setValue(holds.length);
      isEntered = true;
      return rest.decide(store, decision);
    };
    const ended = (end: EpisodeEnd): void => {
      if (end === 'solution') return;
      this.size = Math.min(MAX_SIZE, isRefuted ? this.size * ADAPTATION : this.size / ADAPTATION);
    };
    return { brancher: { decide }, failures, ended };
  }

  private choose(relaxed: Float64Array): Hold[] {
    const { context, program } = this;
    const { store } = context.extraction;
    const { variables, follows } = program.columns;
    const holds: Hold[] = [];
    for (const column of program.live) {
      if (!follows[column]) continue;
      const variable = variables[column];
      const value = this.isRounding ? Math.round(relaxed[column]) : context.preferred(variable);
      if (value <= store.min(variable) || value > store.max(variable)) continue;
      const distance = Math.min(1, Math.abs(value - relaxed[column]));
      holds.push({
        variable,
        value,
        doubt: Math.sqrt(distance) + CHANCE * context.random.fraction(),
      });
    }
    store.shouldPause((program.live.length >> 3) + 4 * holds.length);
    holds.sort((a: Hold, b: Hold): number => a.doubt - b.doubt);
    return holds.slice(0, Math.floor((1 - this.size) * holds.length));
  }
}
