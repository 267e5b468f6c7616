include "tutti_inverse.mzn";

predicate fzn_inverse_in_range(array [int] of var int: f, array [int] of var int: invf) =
  tutti_inverse_in_range(f, invf);
