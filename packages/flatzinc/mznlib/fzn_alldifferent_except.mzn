include "tutti_all_different_except.mzn";

predicate fzn_alldifferent_except(array [int] of var int: xs, set of int: except) =
  tutti_all_different_except(xs, [value | value in except]);
