% The symbols are the `symbols` integers from `first` on, and `d` has a row of them for each state.
predicate tutti_regular(
  array [int] of var int: x, int: first, int: symbols, array [int] of int: d, int: q0, set of int: F
);
predicate tutti_regular_reif(
  array [int] of var int: x, int: first, int: symbols, array [int] of int: d, int: q0, set of int: F,
  var bool: b
);
