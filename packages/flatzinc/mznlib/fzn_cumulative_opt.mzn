include "tutti_optional.mzn";

predicate tutti_cumulative_opt(
  array [int] of var bool: present, array [int] of var int: start, array [int] of var int: duration,
  array [int] of var int: resource, var int: capacity
);

predicate fzn_cumulative_opt(
  array [int] of var opt int: start, array [int] of var int: duration,
  array [int] of var int: resource, var int: capacity
) =
  tutti_cumulative_opt(
    [occurs(s) | s in start], tutti_values(start), duration, resource, capacity
  );
