predicate tutti_all_different_except(array [int] of var int: xs, array [int] of int: except);
