include "tutti_inverse.mzn";

predicate fzn_inverse(array [int] of var int: f, array [int] of var int: invf) =
  tutti_inverse_total(f, invf);
