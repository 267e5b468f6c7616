% Each piece adds its slope times the part of it that lies below x, so no variable is continuous.
predicate fzn_piecewise_linear(
  var float: x, var float: y, array [int] of float: x_knot, array [int] of float: y_knot
) =
  let { array [int] of float: xs = array1d(x_knot); array [int] of float: ys = array1d(y_knot) } in
  assert(
    forall (i in 2..length(xs)) (xs[i - 1] < xs[i]), "Tutti needs the knots in rising order"
  ) /\
  x >= xs[1] /\ x <= xs[length(xs)] /\
  y = ys[1] + sum (i in 2..length(xs)) (
    (ys[i] - ys[i - 1]) / (xs[i] - xs[i - 1]) * (min(max(x, xs[i - 1]), xs[i]) - xs[i - 1])
  );
