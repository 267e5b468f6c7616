% The nodes are numbered from `first`.
predicate tutti_subcircuit(array [int] of var int: xs, int: first);

predicate fzn_subcircuit(array [int] of var int: xs) =
  if length(xs) = 0 then true else tutti_subcircuit(xs, min(index_set(xs))) endif;
