% Each array is followed by its first index. A value that is no index of the other implies nothing.
predicate tutti_inverse(
  array [int] of var int: f, int: f_first, array [int] of var int: invf, int: invf_first
);

predicate tutti_inverse_reif(
  array [int] of var int: f, int: f_first, array [int] of var int: invf, int: invf_first,
  var bool: b
);

predicate tutti_inverse_in_range(array [int] of var int: f, array [int] of var int: invf) =
  if length(f) = 0 \/ length(invf) = 0 then true
  else tutti_inverse(f, min(index_set(f)), invf, min(index_set(invf))) endif;

predicate tutti_inverse_total(array [int] of var int: f, array [int] of var int: invf) =
  length(f) = length(invf) /\
  forall (i in index_set(f)) (f[i] in index_set(invf)) /\
  forall (j in index_set(invf)) (invf[j] in index_set(f)) /\
  tutti_inverse_in_range(f, invf);
