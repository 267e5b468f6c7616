% The textbook resource-constrained project, for other solvers.
include "cumulative.mzn";

int: jobs;
int: resources;
array [1..jobs] of int: duration;
array [1..jobs, 1..resources] of int: demand;
array [1..resources] of int: capacity;
array [int, 1..2] of int: precedence;

array [1..jobs] of var 0..sum(duration): start;
var 0..sum(duration): makespan;

constraint forall (p in index_set_1of2(precedence)) (
  start[precedence[p, 1]] + duration[precedence[p, 1]] <= start[precedence[p, 2]]
);
constraint forall (j in 1..jobs) (start[j] + duration[j] <= makespan);
constraint forall (r in 1..resources) (cumulative(start, duration, demand[.., r], capacity[r]));

solve :: int_search(start ++ [makespan], smallest, indomain_min) minimize makespan;
output ["\(makespan)\n"];
