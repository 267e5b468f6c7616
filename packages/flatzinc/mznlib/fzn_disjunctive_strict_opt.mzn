predicate tutti_disjunctive_strict_opt(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration
);

predicate fzn_disjunctive_strict_opt(array [int] of var opt int: start, array [int] of var int: duration) =
  tutti_disjunctive_strict_opt([occurs(s) | s in start], [deopt(s) | s in start], duration);
