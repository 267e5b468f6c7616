include "tutti_all_different_except.mzn";

predicate fzn_alldifferent_except_0(array [int] of var int: xs) = tutti_all_different_except(xs, [0]);
