/** What the library is tried on, under each MiniZinc. */

export const VARIABLES =
  'array [0..2] of var 0..3: x; array [1..2] of var 0..2: y; array [1..2] of var bool: b;';

/** A builtin, and a constraint on `VARIABLES` that must compile to it. */
export const PASSED_THROUGH = [
  ['fzn_all_different_int', 'all_different(x) :: domain'],
  ['fzn_all_different_int_reif', 'b[1] = all_different(x)'],
  ['tutti_all_different_except', 'alldifferent_except_0(y ++ [x[0]])'],
  ['tutti_all_different_except', 'alldifferent_except(x, {1, 3})'],
  ['fzn_increasing_int', 'increasing(x)'],
  ['fzn_strictly_increasing_int', 'strictly_increasing(y)'],
  ['fzn_nvalue', 'nvalue(y[1], x)'],
  ['fzn_sliding_sum', 'sliding_sum(3, 4, 2, x)'],
  ['fzn_value_precede_chain_int', 'value_precede_chain([2, 1, 3], x)'],
  ['fzn_value_precede_chain_int', 'value_precede(2, 1, x)'],
  [
    'tutti_cost_regular',
    'cost_regular(array1d(x), 2, 2, [| 1, 2 | 0, 1 |], 1, {1}, [| 0, 1 | 0, 1 |], y[1])',
  ],
  ['fzn_cumulative_reif', 'b[1] = cumulative(array1d(x), [2, 1, y[1]], [1, 1, 2], 2)'],
  ['fzn_count_eq', 'count(x, y[1], y[2])'],
  ['fzn_count_neq', 'count_neq(x, y[1], y[2])'],
  ['fzn_count_leq', 'count_leq(x, y[1], y[2])'],
  ['fzn_count_lt', 'count_lt(x, 1, 1)'],
  ['fzn_count_geq', 'count_geq(x, 2, y[2])'],
  ['fzn_count_gt', 'count_gt(x, y[1], 2)'],
  ['fzn_global_cardinality', 'global_cardinality(x, [3, 1], y)'],
  ['fzn_global_cardinality_closed', 'global_cardinality_closed(x, [3, 1], y)'],
  ['fzn_global_cardinality_low_up', 'global_cardinality(x, [0, 2], [1, 0], [2, 1])'],
  ['fzn_global_cardinality_low_up_closed', 'global_cardinality_closed(x, [0, 2], [1, 0], [3, 1])'],
  ['fzn_lex_less_int', 'lex_less(y, x)'],
  ['fzn_lex_lesseq_int', 'lex_lesseq(x, y)'],
  ['fzn_lex_less_bool', 'lex_less(b, [x[0] > 1, x[1] > 1])'],
  ['fzn_lex_lesseq_bool', 'lex_lesseq(b, [x[0] > 1, x[1] > 1])'],
  ['tutti_table_int', 'table(y, [| 0, 1 | 2, 2 | 5, 0 |])'],
  ['tutti_table_int_reif', 'b[1] = table(y, [| 0, 1 | 2, 2 |])'],
  ['tutti_table_bool', 'table(b, [| true, false | false, false |])'],
  ['tutti_regular', 'regular(x, 2, 2, [| 1, 2 | 0, 1 |], 1, {1})'],
  ['tutti_regular', 'regular(x, 2, 2..3, array2d(1..2, 2..3, [1, 2, 0, 1]), 1, {2})'],
  ['tutti_bin_packing_load', 'bin_packing_load(array1d(2..3, y), x, array1d(0..2, [1, 2, 0]))'],
  ['tutti_bin_packing_load', 'bin_packing_capa([2, 3], x, array1d(0..2, [1, 2, 2]))'],
  ['tutti_bin_packing_load', 'bin_packing(3, x, array1d(0..2, [1, 2, 2]))'],
  ['tutti_cumulative_opt', 'cumulative([x[0], <>, x[1]], [2, 1, y[1]], [1, 1, 2], y[2])'],
  ['tutti_disjunctive_opt', 'disjunctive([x[0], <>, x[1]], [2, 1, y[1]])'],
  ['tutti_disjunctive_strict_opt', 'disjunctive_strict([x[0], <>], [1, y[1] - 1])'],
  ['fzn_cumulative', 'cumulative(array1d(x), [2, 1, y[1]], [1, 1, 2], y[2])'],
  ['fzn_disjunctive', 'disjunctive(array1d(x), [2, 1, y[1]])'],
  ['fzn_disjunctive_strict', 'disjunctive_strict(array1d(x), [2, 1, y[1]])'],
  ['tutti_circuit', 'circuit(x)'],
  ['tutti_subcircuit', 'subcircuit(x)'],
  ['tutti_inverse', 'inverse(y, array1d(0..1, [x[0], x[1]]))'],
  ['tutti_inverse', 'inverse_in_range(x, y)'],
  ['tutti_diffn', 'diffn(y, [x[0], x[1]], [2, 1], [1, x[2]])'],
  ['tutti_lin_eq_imp', 'b[1] -> x[0] = x[1] + y[1]'],
  ['array_int_maximum', 'max(x) = y[1]'],
  ['array_int_minimum', 'min(x) = y[1]'],
  ['array_int_maximum', 'b[1] -> maximum(y[1], x)'],
  ['array_int_minimum', 'b[1] -> minimum(y[1], x)'],
  ['array_var_int_element', 'array2d(0..1, 1..2, x ++ [2])[y[1], y[2]] = 2'],
  ['int_pow_fixed', 'pow(x[0] - 2, 3) = y[1] - 1'],
  ['bool_clause_reif', 'b[1] = (b[2] \\/ not (x[0] > 1 xor y[1] = 0) \\/ not b[x[1]])'],
  ['set_in_imp', 'x[0] in {0, 3} \\/ b[1]'],
];

/** A predicate with a body, which is no FlatZinc. */
export const DEFINITION = /^predicate .*\) *=/m;

/** Conditional constraints that MiniZinc simplifies after flattening, when a variable is fixed. */
export const SIMPLIFIED_LATE = ['=', '!=', '<=', '<'].flatMap((relation) =>
  ['x[1] + y[1]', 'y[1]'].map(
    (right) => `constraint b[1] -> x[0] ${relation} ${right}; constraint y[1] = 0;`,
  ),
);
