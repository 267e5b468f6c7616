% Right answer: optimum 9. MiniZinc simplifies the first conditional equation after flattening.
array [0..2] of var 0..9: stock; array [1..2] of var 0..3: bought; var 0..2: days;
constraint forall (d in 1..2) (d <= days -> stock[d] = stock[d - 1] + bought[d]);
constraint stock[0] = 0;
solve maximize stock[2] - days;
