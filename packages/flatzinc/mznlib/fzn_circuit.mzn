% The nodes are numbered from `first`.
predicate tutti_circuit(array [int] of var int: xs, int: first);

% In MiniZinc a single node is no circuit.
predicate fzn_circuit(array [int] of var int: xs) =
  if length(xs) <= 1 then length(xs) = 0 else tutti_circuit(xs, min(index_set(xs))) endif;
