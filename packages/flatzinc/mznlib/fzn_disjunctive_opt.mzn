include "tutti_optional.mzn";

predicate tutti_disjunctive_opt(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration
);

predicate fzn_disjunctive_opt(array [int] of var opt int: start, array [int] of var int: duration) =
  tutti_disjunctive_opt([occurs(s) | s in start], tutti_values(start), duration);
