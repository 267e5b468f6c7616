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

/** The same, with a second mode for job 2, and a budget in place of resource 2. Its least makespan is 7. */
export const MODES = PROJECT.replace(':  2   R', ':  1   R')
  .replace(':  0   N', ':  1   N')
  .replace('   2        1', '   2        2')
  .replace('3       3    0\n', '3       2    3\n         2     5       2    0\n')
  .replace('4    2\n*', '4    5\n*')
  .replaceAll('R 2', 'N 1');

/** The same as `PROJECT`. */
export const PATTERSON = '5 2\n4 2\n0 0 0 2 2 3\n3 3 0 1 4\n4 2 1 1 5\n2 1 2 1 5\n0 0 0 0\n';

export const TAILLARD = `Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound
 2 2 1 1 9 9
Times
 3 4
 5 2
Machines
 1 2
 2 1
`;

export const FLEXIBLE_SHOP = '2 2 2\n2 2 1 3 2 5 1 2 2\n1 2 1 4 2 4\n';

export const TASKS = `name,duration,resource,predecessors,release,due,weight
1st,1.5,Saw,,0,2,1
2nd,4,Saw | Laser (2),1st,0,3,20
3rd,4,Saw,,0,9,1
`;

/** Its least cost is 102: nobody can take day 3 late, and 11 cannot have both wishes. */
export const ROSTER = `SECTION_HORIZON
7

SECTION_SHIFTS
1,480,
2,480,1

SECTION_STAFF
11,1=7|2=7,2400,960,3,2,1,1
12,1=7|2=0,2400,960,3,1,1,0

SECTION_DAYS_OFF
11,3

SECTION_SHIFT_ON_REQUESTS
11,0,2,3
11,1,1,2

SECTION_SHIFT_OFF_REQUESTS
12,4,1,1

SECTION_COVER
0,1,1,100,1
3,2,1,100,1
5,2,1,100,1
`;
