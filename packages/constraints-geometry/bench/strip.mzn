% The textbook model of strip packing, for the peers of files.ts.
include "diffn.mzn";
include "cumulative.mzn";

int: width;
array [int] of int: w;
array [int] of int: h;
set of int: ITEMS = index_set(w);

var max(max(h), (sum(i in ITEMS)(w[i] * h[i]) + width - 1) div width)..sum(h): height;
array [ITEMS] of var 0..width: x;
array [ITEMS] of var 0..sum(h): y;

constraint forall(i in ITEMS)(x[i] + w[i] <= width /\ y[i] + h[i] <= height);
constraint diffn(x, y, w, h);
constraint cumulative(y, h, w, width);
constraint cumulative(x, w, h, height);
constraint forall(i, j in ITEMS where i < j /\ w[i] = w[j] /\ h[i] = h[j])(y[i] <= y[j]);

solve minimize height;
output ["height \(height)\n"];
