import type { Constraint, Operand } from '../expression.js';
import { type ValueOf, defineConstraint } from '../kind.js';
import { parameter } from '../parameter.js';
import { remembering } from '../lists.js';

/** A deterministic finite automaton. States and symbols are any integers. */
export interface Automaton {
  readonly start: number;
  readonly accepting: readonly number[];
  /** Triples `[from, symbol, to]`. A symbol with no transition rejects the word. */
  readonly transitions: readonly (readonly number[])[];
}

type Targets = Map<number, Map<number, number>>;

/** By state and symbol. The automaton is a constraint's own copy, which never changes. */
const targetsOf = remembering((automaton: Automaton): Targets => {
  const targets: Targets = new Map();
  for (const [from, symbol, to] of automaton.transitions)
    targets.set(from, (targets.get(from) ?? new Map<number, number>()).set(symbol, to));
  return targets;
});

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
    const { transitions } = automaton;
    const odd = transitions.findIndex(({ length }: readonly number[]): boolean => length !== 3);
    if (odd >= 0) return `transition ${odd} is not [from, symbol, to]`;
    const targets = targetsOf(automaton);
    for (const [from, symbol, to] of transitions) {
      if (targets.get(from)?.get(symbol) !== to) {
        return `state ${from} has two transitions on symbol ${symbol}`;
      }
    }
    return undefined;
  },
  holds({ terms, automaton }, value: ValueOf): boolean {
    const targets = targetsOf(automaton);
    let state: number | undefined = automaton.start;
    for (const term of terms) {
      state = targets.get(state)?.get(value(term));
      if (state === undefined) return false;
    }
    return automaton.accepting.includes(state);
  },
});

/** The automaton accepts the word that the terms spell. */
export function regular(terms: readonly Operand[], automaton: Automaton): Constraint {
  return regularKind.create({ terms, automaton });
}
