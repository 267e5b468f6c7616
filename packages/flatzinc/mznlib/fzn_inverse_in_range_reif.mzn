include "tutti_inverse.mzn";

predicate fzn_inverse_in_range_reif(
  array [int] of var int: xs, array [int] of var int: ys, var bool: b
) = b <-> tutti_inverse_in_range(xs, ys);
