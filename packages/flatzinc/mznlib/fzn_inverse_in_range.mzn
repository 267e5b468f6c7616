include "tutti_inverse.mzn";

predicate fzn_inverse_in_range(array [int] of var int: xs, array [int] of var int: ys) =
  tutti_inverse_in_range(xs, ys);
