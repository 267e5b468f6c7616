% Tutti has no set variables, so MiniZinc turns them into Booleans.
include "nosets.mzn";

% Half reification saves the propagator of the negation.
predicate int_lin_eq_imp(array [int] of int: a, array [int] of var int: x, int: c, var bool: b);
predicate int_lin_ne_imp(array [int] of int: a, array [int] of var int: x, int: c, var bool: b);
predicate int_lin_le_imp(array [int] of int: a, array [int] of var int: x, int: c, var bool: b);
predicate set_in_imp(var int: x, set of int: s, var bool: b);

% A comparison with a constant is a literal of the engine. Its full reification is only a name for
% that literal, where half would cost a variable and a clause.
predicate int_eq_imp(var int: x, var int: y, var bool: b) =
  if is_fixed(x) \/ is_fixed(y) then int_eq_reif(x, y, b)
  else int_lin_eq_imp([1, -1], [x, y], 0, b) endif;
predicate int_ne_imp(var int: x, var int: y, var bool: b) =
  if is_fixed(x) \/ is_fixed(y) then int_ne_reif(x, y, b)
  else int_lin_ne_imp([1, -1], [x, y], 0, b) endif;
predicate int_le_imp(var int: x, var int: y, var bool: b) =
  if is_fixed(x) \/ is_fixed(y) then int_le_reif(x, y, b)
  else int_lin_le_imp([1, -1], [x, y], 0, b) endif;
predicate int_lt_imp(var int: x, var int: y, var bool: b) =
  if is_fixed(x) \/ is_fixed(y) then int_lt_reif(x, y, b)
  else int_lin_le_imp([1, -1], [x, y], -1, b) endif;
