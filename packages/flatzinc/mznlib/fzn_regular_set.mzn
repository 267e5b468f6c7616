include "tutti_regular.mzn";

% S is an index set of d, and so has no gaps.
predicate fzn_regular_set(
  array [int] of var int: xs, int: Q, set of int: S, array [int, int] of int: d, int: q0,
  set of int: F
) = tutti_regular(xs, min(S), card(S), array1d(d), q0, F);

% The former name. MiniZinc declares it wherever this file is read, and wants a body for it.
predicate fzn_regular(
  array [int] of var int: xs, int: Q, set of int: S, array [int, int] of int: d, int: q0,
  set of int: F
) = fzn_regular_set(xs, Q, S, d, q0, F);
