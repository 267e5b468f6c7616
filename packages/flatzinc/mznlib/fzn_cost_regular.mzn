predicate tutti_cost_regular(
  var int: total, array [int] of var int: xs, int: first, int: symbols, array [int] of int: d, int: q0,
  set of int: F, array [int] of int: cost
);

predicate fzn_cost_regular(
  array [int] of var int: xs, int: Q, int: S, array [int, int] of int: d, int: q0, set of int: F,
  array [int, int] of int: cost, var int: total_cost
) = tutti_cost_regular(total_cost, xs, 1, S, array1d(d), q0, F, array1d(cost));
