% Tutti has no set variables, so MiniZinc turns them into Booleans.
include "nosets.mzn";

% Half reification saves the propagator of the negation.
predicate tutti_lin_eq_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b);
predicate int_lin_ne_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b);
predicate int_lin_le_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b);
predicate set_in_imp(var int: x, set of int: s, var bool: b);

% Once it has expanded all bodies, MiniZinc may turn an `int_lin_eq` that is left with two terms into
% `int_eq`. It would then write out `int_eq_imp` with its body, which is no FlatZinc. Under a name of
% ours the equation stays as it is.
predicate int_lin_eq_imp(array [int] of int: as, array [int] of var int: xs, int: y, var bool: b) =
  tutti_lin_eq_imp(as, xs, y, b);

% A comparison with a constant is a literal of the engine. Its full reification is only a name for
% that literal, where half would cost a variable and a clause.
test tutti_is_literal(var int: x, var int: y) = is_fixed(x) \/ is_fixed(y);

predicate int_eq_imp(var int: x, var int: y, var bool: b) =
  if tutti_is_literal(x, y) then int_eq_reif(x, y, b)
  else tutti_lin_eq_imp([1, -1], [x, y], 0, b) endif;
predicate int_ne_imp(var int: x, var int: y, var bool: b) =
  if tutti_is_literal(x, y) then int_ne_reif(x, y, b)
  else int_lin_ne_imp([1, -1], [x, y], 0, b) endif;
predicate int_le_imp(var int: x, var int: y, var bool: b) =
  if tutti_is_literal(x, y) then int_le_reif(x, y, b)
  else int_lin_le_imp([1, -1], [x, y], 0, b) endif;
predicate int_lt_imp(var int: x, var int: y, var bool: b) =
  if tutti_is_literal(x, y) then int_lt_reif(x, y, b)
  else int_lin_le_imp([1, -1], [x, y], -1, b) endif;
