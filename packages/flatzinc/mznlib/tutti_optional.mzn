% The values of optional integers. MiniZinc cannot `deopt` the constant `<>`, so that becomes 0.
function array [int] of var int: tutti_values(array [int] of var opt int: x) =
  [if ub(occurs(v)) > 0 then deopt(v) else 0 endif | v in x];
