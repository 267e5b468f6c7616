/** Constraints on the word that an array of variables spells. */
import {
  type Constraint,
  type Domain,
  type Operand,
  lexLess,
  lexLessOrEqual,
  regular,
  table,
} from '@tutti-cp/concert';
import { FlatZincError } from '../errors.js';
import { type Builtins, builtin, int, intSet, ints, varInts } from './builtin.js';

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

function accepts(
  terms: Operand[],
  firstSymbol: number,
  symbolCount: number,
  targets: number[],
  start: number,
  finals: Domain,
): Constraint {
  const transitions: number[][] = [];
  const accepting: number[] = [];
  for (const [index, row] of rowsOf(targets, symbolCount).entries()) {
    const state = index + 1;
    if (finals.has(state)) accepting.push(state);
    for (const [column, target] of row.entries()) {
      if (target !== FAILING_STATE) transitions.push([state, firstSymbol + column, target]);
    }
  }
  return regular(terms, { start, accepting, transitions });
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
  tutti_regular: builtin([varInts, int, int, ints, int, intSet], accepts),
};
