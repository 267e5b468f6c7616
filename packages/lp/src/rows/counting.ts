/** The rows of constraints on how often values are taken. */
import { type ArgsOf, type Operand, kinds } from '@tutti-cp/concert';
import { type Extension, type Relaxer, Sum, type Work, relaxConstraint } from '@tutti-cp/solver';
import { Tally, choicesOfAll } from './tally.js';

/** For each value, the total weight of the terms that take it. */
function* loadsOf(
  relaxer: Relaxer,
  terms: readonly Operand[],
  weights?: readonly number[],
): Work<Tally | undefined> {
  const all = yield* choicesOfAll(relaxer, terms);
  if (all === undefined) return undefined;
  const loads = new Tally();
  for (const [i, choices] of all.entries()) {
    for (const [value, isTaken] of choices) loads.at(value).addSum(weights?.[i] ?? 1, isTaken);
    yield choices.size;
  }
  return loads;
}

function* allDifferent(relaxer: Relaxer, { terms }: ArgsOf<typeof kinds.allDifferent>): Work {
  const takers = yield* loadsOf(relaxer, terms);
  if (takers === undefined) return separateRanks(relaxer, terms);
  for (const sum of takers.values()) {
    if (takers.size === terms.length) relaxer.equal(sum, 1);
    else relaxer.atMost(sum, 1);
    yield sum.variables.length;
  }
}

/**
 * Any `k` different numbers add up to at least the `k` least of their range, and to at most the `k`
 * greatest (Williams and Yan, INFORMS J. Computing 13, 2001).
 */
function separateRanks(relaxer: Relaxer, operands: readonly Operand[]): void {
  for (const sign of [1, -1]) {
    const terms = operands.map((operand: Operand): Sum => relaxer.sum(operand).times(sign));
    relaxer.separate(terms, function* (values: Float64Array): Work {
      const order = [...terms.keys()].sort((a: number, b: number): number => values[a] - values[b]);
      let [total, floor, worst, size] = [0, Infinity, 0, 0];
      for (const [rank, term] of order.entries()) {
        floor = Math.min(floor, relaxer.min(terms[term]));
        total += values[term] - rank;
        const shortfall = (rank + 1) * floor - total;
        if (shortfall > worst) [worst, size] = [shortfall, rank + 1];
      }
      const chosen = order.slice(0, size).map((term: number): Sum => terms[term]);
      const least = chosen.reduce(
        (min: number, term: Sum): number => Math.min(min, relaxer.min(term)),
        Infinity,
      );
      const cut = new Sum();
      for (const [rank, term] of chosen.entries()) cut.addSum(-1, term).addConstant(least + rank);
      relaxer.atMost(cut, 0);
      yield 4 * terms.length;
    });
  }
}

function* cardinality(relaxer: Relaxer, args: ArgsOf<typeof kinds.cardinality>): Work {
  for (const [i, value] of args.values.entries()) {
    const excess = relaxer.sum(args.counts[i]).times(-1);
    for (const term of args.terms) excess.addSum(1, relaxer.equals(term, value));
    relaxer.equal(excess, 0);
    yield 4 * args.terms.length;
  }
}

function* binPacking(relaxer: Relaxer, args: ArgsOf<typeof kinds.binPacking>): Work {
  const contents = yield* loadsOf(relaxer, args.bins, args.sizes);
  const unpacked = new Sum();
  for (const size of args.sizes) unpacked.addConstant(size);
  for (const [bin, operand] of args.loads.entries()) {
    const load = relaxer.sum(operand);
    unpacked.addSum(-1, load);
    if (contents === undefined) continue;
    relaxer.equal(contents.at(bin).addSum(-1, load), 0);
    yield contents.at(bin).variables.length;
  }
  if (contents === undefined) relaxer.equal(unpacked, 0);
}

export const countingRules: readonly Extension[] = [
  relaxConstraint(kinds.allDifferent, allDifferent),
  relaxConstraint(kinds.cardinality, cardinality),
  relaxConstraint(kinds.binPacking, binPacking),
];
