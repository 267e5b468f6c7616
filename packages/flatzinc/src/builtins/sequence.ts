/** Constraints on the word that an array of variables spells. */
import {
  type Automaton,
  type Constraint,
  type Domain,
  type Operand,
  lexLess,
  lexLessOrEqual,
  regular,
  table,
} from '@tutti-cp/concert';
import { costRegular, increasing, slidingSum, valuePrecedence } from '@tutti-cp/concert/planning';
import { FlatZincError } from '../errors.js';
import { type Builtins, builtin, int, intSet, ints, varInt, varInts } from './builtin.js';

/** The state of MiniZinc's automata that rejects every word. */
const FAILING_STATE = 0;

/** FlatZinc has no matrices; they arrive row after row. */
function rowsOf(cells: number[], width: number): number[][] {
  if (width < 1 || cells.length % width !== 0) {
    throw new FlatZincError(`${cells.length} values do not make rows of ${width}`);
  }
  const rows: number[][] = [];
  for (let start = 0; start < cells.length; start += width) {
    rows.push(cells.slice(start, start + width));
  }
  return rows;
}

/** With `costs`, each transition has one. */
function automatonOf(
  firstSymbol: number,
  symbolCount: number,
  targets: number[],
  start: number,
  finals: Domain,
  costs?: number[],
): Automaton {
  const transitions: number[][] = [];
  const accepting: number[] = [];
  for (const [index, row] of rowsOf(targets, symbolCount).entries()) {
    const state = index + 1;
    if (finals.has(state)) accepting.push(state);
    for (const [column, target] of row.entries()) {
      if (target !== FAILING_STATE)
        transitions.push([
          state,
          firstSymbol + column,
          target,
          ...(costs ? [costs[index * symbolCount + column]] : []),
        ]);
    }
  }
  return { start, accepting, transitions };
}

const less = builtin([varInts, varInts], lexLess);
const lessOrEqual = builtin([varInts, varInts], lexLessOrEqual);
const inTable = builtin([varInts, ints], (terms: Operand[], cells: number[]): Constraint =>
  table(terms, rowsOf(cells, terms.length)),
);

export const sequenceBuiltins: Builtins = {
  fzn_lex_less_int: less,
  fzn_lex_less_bool: less,
  fzn_lex_lesseq_int: lessOrEqual,
  fzn_lex_lesseq_bool: lessOrEqual,
  tutti_table_int: inTable,
  tutti_table_bool: inTable,
  tutti_regular: builtin(
    [varInts, int, int, ints, int, intSet],
    (terms: Operand[], ...automaton: [number, number, number[], number, Domain]): Constraint =>
      regular(terms, automatonOf(...automaton)),
  ),
  tutti_cost_regular: builtin(
    [varInt, varInts, int, int, ints, int, intSet, ints],
    (
      total: Operand,
      terms: Operand[],
      ...automaton: [number, number, number[], number, Domain, number[]]
    ): Constraint => {
      const { accepted, cost } = costRegular(terms, automatonOf(...automaton));
      return accepted.and(cost.eq(total));
    },
  ),
  fzn_increasing_int: builtin([varInts], (terms: Operand[]): Constraint => increasing(terms)),
  fzn_strictly_increasing_int: builtin([varInts], (terms: Operand[]): Constraint =>
    increasing(terms, { strict: true }),
  ),
  fzn_value_precede_chain_int: builtin([ints, varInts], valuePrecedence),
  fzn_sliding_sum: builtin(
    [int, int, int, varInts],
    (min: number, max: number, length: number, terms: Operand[]): Constraint =>
      slidingSum(terms, length, { min, max }),
  ),
};
