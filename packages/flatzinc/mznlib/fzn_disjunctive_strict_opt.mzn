include "tutti_optional.mzn";

predicate tutti_disjunctive_strict_opt(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration
);

% In MiniZinc not even an absent task may have a negative duration.
predicate fzn_disjunctive_strict_opt(
  array [int] of var opt int: start, array [int] of var int: duration
) =
  forall (d in duration) (d >= 0) /\
  tutti_disjunctive_strict_opt([occurs(s) | s in start], tutti_values(start), duration);
