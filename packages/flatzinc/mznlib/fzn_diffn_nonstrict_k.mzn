include "tutti_diffn.mzn";

predicate fzn_diffn_nonstrict_k(
  array [int, int] of var int: box_posn, array [int, int] of var int: box_size
) = tutti_diffn_k(box_posn, box_size, false);
