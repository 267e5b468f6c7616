/** The rows of constraints that list what is allowed: tables and automata. */
import { type ArgsOf, kinds } from '@tutti-cp/concert';
import { type Extension, type Relaxer, Sum, type Work, relaxConstraint } from '@tutti-cp/solver';
import { Tally, choicesOfAll } from './tally.js';

type Tuple = readonly number[];

/** Each value of a term is taken as much as the tuples or transitions that have it. */
function matchSupports(relaxer: Relaxer, choices: Map<number, Sum>, supports: Tally): void {
  for (const [value, isTaken] of choices) relaxer.equal(supports.at(value).addSum(-1, isTaken), 0);
}

/** The convex hull of the allowed tuples, with a weight for each; or a clause for each forbidden one. */
function* table(relaxer: Relaxer, { terms, rows, allowed }: ArgsOf<typeof kinds.table>): Work {
  const all = yield* choicesOfAll(relaxer, terms);
  if (all === undefined) return;
  const tuples: Tuple[] = [];
  for (const tuple of rows) {
    if (tuple.every((value: number, i: number): boolean => all[i].has(value))) tuples.push(tuple);
    yield terms.length;
  }
  if (!allowed) {
    for (const tuple of tuples) {
      const matches = new Sum();
      for (const [i, value] of tuple.entries()) matches.addSum(1, all[i].get(value) as Sum);
      relaxer.atMost(matches, terms.length - 1);
      yield terms.length;
    }
    return;
  }
  const weights = relaxer.auxiliaries(tuples.length);
  if (weights === undefined) return;
  for (const [i, choices] of all.entries()) {
    const supports = new Tally();
    for (const [k, tuple] of tuples.entries()) supports.at(tuple[i]).addSum(1, weights[k]);
    matchSupports(relaxer, choices, supports);
    yield tuples.length;
  }
}

/** One unit of flow through the unrolled automaton (Côté, Gendron and Rousseau, CPAIOR 2007). */
function* regular(relaxer: Relaxer, { terms, automaton }: ArgsOf<typeof kinds.regular>): Work {
  const all = yield* choicesOfAll(relaxer, terms);
  if (all === undefined) return;
  const layers: Tuple[][] = [];
  let states = new Set([automaton.start]);
  for (const choices of all) {
    const isOpen = ([from, symbol]: Tuple): boolean => states.has(from) && choices.has(symbol);
    layers.push(automaton.transitions.filter(isOpen));
    states = new Set(layers[layers.length - 1].map(([, , to]: Tuple): number => to));
    yield automaton.transitions.length;
  }
  let count = 0;
  states = new Set(automaton.accepting);
  for (let i = layers.length - 1; i >= 0; i--) {
    layers[i] = layers[i].filter(([, , to]: Tuple): boolean => states.has(to));
    states = new Set(layers[i].map(([from]: Tuple): number => from));
    count += layers[i].length;
    yield layers[i].length;
  }

  const flows = relaxer.auxiliaries(count);
  if (flows === undefined) return;
  let balances = new Tally();
  for (const [i, layer] of layers.entries()) {
    const supports = new Tally();
    const arrivals = new Tally();
    for (const [from, symbol, to] of layer) {
      const flow = flows[--count];
      balances.at(from).addSum(-1, flow);
      supports.at(symbol).addSum(1, flow);
      arrivals.at(to).addSum(1, flow);
    }
    if (i > 0) for (const balance of balances.values()) relaxer.equal(balance, 0);
    matchSupports(relaxer, all[i], supports);
    balances = arrivals;
    yield 4 * layer.length;
  }
}

export const extensionalRules: readonly Extension[] = [
  relaxConstraint(kinds.table, table),
  relaxConstraint(kinds.regular, regular),
];
