% The nodes are numbered from `first`.
predicate tutti_circuit(array [int] of var int: x, int: first);

% In MiniZinc a single node is no circuit.
predicate fzn_circuit(array [int] of var int: x) =
  if length(x) <= 1 then length(x) = 0 else tutti_circuit(x, min(index_set(x))) endif;
