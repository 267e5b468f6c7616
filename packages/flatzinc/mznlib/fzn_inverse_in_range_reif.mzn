include "tutti_inverse.mzn";

predicate fzn_inverse_in_range_reif(
  array [int] of var int: f, array [int] of var int: invf, var bool: b
) = b <-> tutti_inverse_in_range(f, invf);
