import type { Constraint, Operand } from '../expression.js';
import { type ValueOf, defineConstraint } from '../kind.js';
import { parameter } from '../parameter.js';

/** A deterministic finite automaton. States and symbols are any integers. */
export interface Automaton {
  readonly start: number;
  readonly accepting: readonly number[];
  /** Triples `[from, symbol, to]`. A symbol with no transition rejects the word. */
  readonly transitions: readonly (readonly number[])[];
}

export const regularKind = defineConstraint({
  name: 'regular',
  parameters: {
    terms: parameter.operands,
    automaton: parameter.record({
      start: parameter.integer,
      accepting: parameter.integers,
      transitions: parameter.list(parameter.integers),
    }),
  },
  validate({ automaton }): string | undefined {
    const targets = new Map<string, number>();
    for (const [position, transition] of automaton.transitions.entries()) {
      if (transition.length !== 3) return `transition ${position} is not [from, symbol, to]`;
      const [from, symbol, to] = transition;
      const key = `${from} ${symbol}`;
      if ((targets.get(key) ?? to) !== to) {
        return `state ${from} has two transitions on symbol ${symbol}`;
      }
      targets.set(key, to);
    }
    return undefined;
  },
  holds({ terms, automaton }, value: ValueOf): boolean {
    let state = automaton.start;
    for (const term of terms) {
      const symbol = value(term);
      const taken = automaton.transitions.find(
        (transition: readonly number[]): boolean =>
          transition[0] === state && transition[1] === symbol,
      );
      if (taken === undefined) return false;
      state = taken[2];
    }
    return automaton.accepting.includes(state);
  },
});

/** The automaton accepts the word that the terms spell. */
export function regular(terms: readonly Operand[], automaton: Automaton): Constraint {
  return regularKind.create({ terms, automaton });
}
