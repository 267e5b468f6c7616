include "tutti_regular.mzn";

% S is an index set of d, and so has no gaps.
predicate fzn_regular_set(
  array [int] of var int: x, int: Q, set of int: S, array [int, int] of int: d, int: q0,
  set of int: F
) = tutti_regular(x, min(S), card(S), array1d(d), q0, F);
