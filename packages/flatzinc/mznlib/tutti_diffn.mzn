% The origins and sizes are listed box by box. Unless `strict`, a box with a size of 0 goes anywhere.
predicate tutti_diffn(
  int: dimensions, array [int] of var int: origins, array [int] of var int: sizes, bool: strict
);

predicate tutti_diffn_2(
  array [int] of var int: x, array [int] of var int: y,
  array [int] of var int: dx, array [int] of var int: dy, bool: strict
) =
  tutti_diffn(
    2,
    [[x[i], y[i]][d] | i in index_set(x), d in 1..2],
    [[dx[i], dy[i]][d] | i in index_set(x), d in 1..2],
    strict
  );

% Without a dimension, two boxes have none to be apart in.
predicate tutti_diffn_k(
  array [int, int] of var int: origins, array [int, int] of var int: sizes, bool: strict
) =
  let { int: dimensions = card(index_set_2of2(origins)) } in
  if dimensions = 0 then card(index_set_1of2(origins)) <= 1
  else tutti_diffn(dimensions, array1d(origins), array1d(sizes), strict) endif;
