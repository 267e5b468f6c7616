% Right answer: x = 3. The library must agree with all that globals.mzn declares.
include "globals.mzn";
var 1..3: x;
solve maximize x;
