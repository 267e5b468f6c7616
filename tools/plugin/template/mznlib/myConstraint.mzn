% The predicate has the name of the kind, and its parameters in their order.
predicate myConstraint(array [int] of var int: terms);
predicate myConstraint_reif(array [int] of var int: terms, var bool: holds);
