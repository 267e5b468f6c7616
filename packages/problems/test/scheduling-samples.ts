/** Its least makespan is 11. */
export const JOB_SHOP = `# three jobs, three machines
3 3
0 3  1 2  2 2
0 2  2 1  1 4
1 4  2 3  0 0
`;

const STARS = '*'.repeat(72);

/** Its least makespan is 9: job 3 can run beside neither job 2 nor job 4. */
export const PROJECT = `${STARS}
projects                      :  1
jobs (incl. supersource/sink ):  5
horizon                       :  9
RESOURCES
  - renewable                 :  2   R
  - nonrenewable              :  0   N
  - doubly constrained        :  0   D
${STARS}
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
   1        1          2           2   3
   2        1          1           4
   3        1          1           5
   4        1          1           5
   5        1          0
${STARS}
REQUESTS/DURATIONS:
jobnr. mode duration  R 1  R 2
${'-'.repeat(72)}
  1      1     0       0    0
  2      1     3       3    0
  3      1     4       2    1
  4      1     2       1    2
  5      1     0       0    0
${STARS}
RESOURCEAVAILABILITIES:
  R 1  R 2
    4    2
${STARS}
`;
