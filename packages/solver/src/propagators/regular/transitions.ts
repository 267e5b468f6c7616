import type { Automaton } from '@tutti-cp/concert';
import type { Work } from '../../engine/clock.js';
import { mapInSteps } from '../../extraction/long-work.js';

export interface Arc {
  readonly from: number;
  readonly symbol: number;
  readonly to: number;
}

/** An automaton whose states are numbered from 0, which is the start. */
export interface Transitions {
  readonly leaving: readonly (readonly Arc[])[];
  readonly accepting: ReadonlySet<number>;
}

export function* transitionsOf(automaton: Automaton): Work<Transitions> {
  const numbers = new Map<number, number>();
  const bySymbol: Map<number, Arc>[] = [];
  const numberOf = (state: number): number => {
    if (!numbers.has(state)) numbers.set(state, bySymbol.push(new Map()) - 1);
    return numbers.get(state) as number;
  };
  numberOf(automaton.start);
  yield* mapInSteps(
    automaton.transitions,
    4,
    ([source, symbol, target]: readonly number[]): void => {
      const from = numberOf(source);
      bySymbol[from].set(symbol, { from, symbol, to: numberOf(target) });
    },
  );
  const accepting = new Set(yield* mapInSteps(automaton.accepting, 2, numberOf));
  const arcsOf = (arcs: Map<number, Arc>): Arc[] => [...arcs.values()];
  return { leaving: yield* mapInSteps(bySymbol, 4, arcsOf), accepting };
}
