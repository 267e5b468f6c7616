/** `regular` for an automaton that is too large to unroll: a variable for the state at each position. */
import { placeOf } from '@tutti-cp/concert/structure';
import type { Work } from '../../engine/clock.js';
import { type Literal, type Variable, negated, opposite } from '../../engine/literal.js';
import type { Priority, Propagator } from '../../engine/propagator.js';
import type { Reason } from '../../engine/reason.js';
import type { Store } from '../../engine/store.js';
import { mapInSteps, sortInSteps } from '../../extraction/long-work.js';
import type { View } from '../../primitives/view.js';
import { nextAdmitted } from '../placement/listed-values.js';
import type { Direction } from '../placement/placement.js';
import type { Arc, Transitions } from './transitions.js';

/** The sets of live states may take 64 MB. The positions before those count every state as live. */
const MAX_LIVE_BYTES = 2 ** 26;

/** The ways out of a state, by ascending symbol. */
interface Exits {
  readonly symbols: readonly number[];
  readonly targets: readonly number[];
}

/** For each state, 1 if the rest of the word can lead from it to an end that is wanted. */
type Live = Uint8Array;

const enum Hint {
  Symbol = 0,
  State = 1,
}

/**
 * One position, under the guard. Once the state before it is fixed, the bounds of the symbol move to
 * those that lead to a live state, and a fixed symbol fixes that state. Reasons name the state and not
 * the word that led there, so what is learnt holds for all such words.
 */
class Step implements Propagator {
  readonly priority: Priority = 'fast';
  private readonly exits: readonly Exits[];
  private readonly guard: Literal;
  private readonly before: Variable;
  private readonly symbol: View;
  private readonly after: Variable;
  private readonly live: Live;

  /** The last of the `exits` is the sink, to which every missing transition leads. */
  constructor(
    exits: readonly Exits[],
    guard: Literal,
    [before, after]: readonly Variable[],
    symbol: View,
    live: Live,
  ) {
    this.exits = exits;
    this.guard = guard;
    this.before = before;
    this.symbol = symbol;
    this.after = after;
    this.live = live;
  }

  post(store: Store): void {
    store.onFixed(this.before);
    store.onBounds(this.symbol.variable);
    store.onTrue(this.guard);
  }

  propagate(store: Store): boolean {
    const { before, symbol, exits } = this;
    if (!store.isFixed(before) || !store.isTrue(this.guard)) return true;
    const own = exits[store.min(before)];
    const [min, max] = [symbol.min(), symbol.max()];
    const first = Math.min(max + 1, this.nextLive(own, min, 1, max));
    if (!store.setMin(symbol.variable, Math.ceil(symbol.inner(first)), Hint.Symbol)) return false;
    const last = Math.max(min - 1, this.nextLive(own, max, -1, min));
    if (!store.setMin(negated(symbol.variable), Math.ceil(0 - symbol.inner(last)), Hint.Symbol))
      return false;
    if (min < max) return true;
    const place = placeOf(own.symbols, min);
    const target = own.symbols[place] === min ? own.targets[place] : exits.length - 1;
    return store.setValue(this.after, target, Hint.State);
  }

  explain(reason: Reason, hint: number, variable: Variable): void {
    reason.isTrue(this.guard).equal(this.before, reason.min(this.before));
    const read = this.symbol.variable;
    if (hint === Hint.State) reason.equal(read, reason.min(read));
    else reason.atLeast(variable, reason.min(variable));
  }

  private nextLive(own: Exits, from: number, direction: Direction, last: number): number {
    const { live } = this;
    const isLive = (place: number): boolean => live[own.targets[place]] === 1;
    return nextAdmitted(own.symbols, isLive, live[live.length - 1] === 1, from, direction, last);
  }
}

function* exitsOf({ leaving }: Transitions): Work<Exits[]> {
  const exits: Exits[] = [];
  for (const given of [...leaving, []]) {
    const arcs = yield* sortInSteps(given, ({ symbol }: Arc): number => symbol);
    const symbols = arcs.map(({ symbol }: Arc): number => symbol);
    exits.push({ symbols, targets: arcs.map(({ to }: Arc): number => to) });
    yield 4 + arcs.length;
  }
  return exits;
}

/** The live states before a symbol, given those after it. */
function liveBefore(exits: readonly Exits[], view: View, after: Live): Live {
  const isSinkLive = after[after.length - 1] === 1;
  const size = isSinkLive ? view.size() : 0;
  return after.map((_: number, state: number): number => {
    const { symbols, targets } = exits[state];
    let deadEnds = 0;
    for (let i = 0; i < symbols.length; i++) {
      if (!view.contains(symbols[i])) continue;
      if (after[targets[i]] === 1) return 1;
      deadEnds++;
    }
    return deadEnds < size ? 1 : 0;
  });
}

/** Enforces `guard → (the automaton accepts the word) is truth`. */
export function* postRun(
  store: Store,
  views: readonly View[],
  transitions: Transitions,
  truth: boolean,
  guard: Literal,
): Work {
  const exits = yield* exitsOf(transitions);
  const work = exits.reduce(
    (total: number, { symbols }: Exits): number => total + symbols.length,
    0,
  );
  const newState = (): Variable => store.newVariable(0, exits.length - 1);
  const states = [store.constant(0), ...(yield* mapInSteps(views, 2, newState))];
  const all = new Uint8Array(exits.length).fill(1);
  let live: Live = all.map((_: number, state: number): number =>
    transitions.accepting.has(state) === truth ? 1 : 0,
  );
  for (let at = views.length - 1, bytes = 0; at >= 0; at--) {
    store.post(new Step(exits, guard, states.slice(at, at + 2), views[at], live));
    const earlier = bytes > MAX_LIVE_BYTES ? all : liveBefore(exits, views[at], live);
    if (
      earlier !== live &&
      earlier.some((bit: number, state: number): boolean => bit !== live[state])
    ) {
      live = earlier;
      bytes += live.length;
    }
    yield 16 + (work >> 2);
  }
  if (live[0] === 0) store.addClause([opposite(guard)]);
}
