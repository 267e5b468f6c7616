import {
  type Constraint,
  Domain,
  type Operand,
  allDifferent,
  and,
  binPacking,
  cardinality,
  count,
  kinds,
} from '@tutti-cp/concert';
import { allDifferentExcept, nValue } from '@tutti-cp/concert/planning';
import { FlatZincError } from '../errors.js';
import {
  type Builtin,
  type Builtins,
  builtin,
  fromZero,
  int,
  ints,
  varInt,
  varInts,
} from './builtin.js';
import { type Relation, compare } from './integer.js';

/** MiniZinc puts the limit on the left: `count_leq(x, y, c)` is `c <= count(x, y)`. */
function counting(relation: Relation): Builtin {
  return builtin(
    [varInts, varInt, varInt],
    (terms: Operand[], target: Operand, limit: Operand): Constraint =>
      compare(limit, relation, count(terms, target)),
  );
}

function exactCardinality(closed: boolean): Builtin {
  return builtin(
    [varInts, ints, varInts],
    (terms: Operand[], values: number[], counts: Operand[]): Constraint =>
      cardinality(terms, values, counts, { closed }),
  );
}

function boundedCardinality(closed: boolean): Builtin {
  return builtin(
    [varInts, ints, ints, ints],
    (terms: Operand[], values: number[], least: number[], most: number[]): Constraint => {
      if (least.length !== values.length || most.length !== values.length) {
        throw new FlatZincError('each value needs a lower and an upper bound');
      }
      const { ranges } = Domain.of(values);
      const isListed = (term: Operand): Constraint => kinds.member.create({ term, ranges });
      const limits = values.flatMap((value: number, i: number): Constraint[] => {
        const total = count(terms, value);
        return least[i] === most[i] ? [total.eq(most[i])] : [total.ge(least[i]), total.le(most[i])];
      });
      return and(closed ? [...terms.map(isListed), ...limits] : limits);
    },
  );
}

export const countingBuiltins: Builtins = {
  fzn_all_different_int: builtin([varInts], allDifferent),
  tutti_all_different_except: builtin([varInts, ints], allDifferentExcept),
  fzn_nvalue: builtin([varInt, varInts], (total: Operand, terms: Operand[]): Constraint =>
    nValue(terms).eq(total),
  ),
  fzn_count_eq: counting('eq'),
  fzn_count_neq: counting('ne'),
  fzn_count_leq: counting('le'),
  fzn_count_lt: counting('lt'),
  fzn_count_geq: counting('ge'),
  fzn_count_gt: counting('gt'),
  fzn_global_cardinality: exactCardinality(false),
  fzn_global_cardinality_closed: exactCardinality(true),
  fzn_global_cardinality_low_up: boundedCardinality(false),
  fzn_global_cardinality_low_up_closed: boundedCardinality(true),
  tutti_bin_packing_load: builtin(
    [varInts, varInts, ints, int],
    (loads: Operand[], bins: Operand[], sizes: number[], firstBin: number): Constraint =>
      binPacking(
        bins.map((bin: Operand): Operand => fromZero(bin, firstBin)),
        sizes,
        loads,
      ),
  ),
};
