import { Model, modelToJson } from '@tutti-cp/all';
import { JOB_SHOP, PROJECT } from './scheduling-samples.js';

const OBLONG = `DIMENSION: 4
EDGE_WEIGHT_TYPE: EUC_2D
NODE_COORD_SECTION
1 0 0
2 30 40
3 30 0
4 0 40
`;
const DEPOT = 'DEPOT_SECTION\n2\n-1\nEOF\n';

const MATRIX = `NAME: matrix
TYPE: ATSP
DIMENSION: 3
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: FULL_MATRIX
EDGE_WEIGHT_SECTION
0 7 1
1 0 7
7 1 0
EOF
`;

const FLATZINC = `var 1..9: x :: output_var;
var 1..9: y :: output_var;
constraint int_lin_eq([2, 3], [x, y], 22);
solve minimize x;
`;

function savedModel() {
  const model = new Model();
  const [x, y] = model.intVars(2, 0, 9, 'v');
  model.add(x.plus(y).eq(12)).minimize(x);
  return `${JSON.stringify(modelToJson(model), null, 1)}\n`;
}

/** A small file of each format, and its best value. A format that allows comments has their mark. */
export const SAMPLES = [
  { name: 'fzn', text: FLATZINC, objective: 2, comment: '%', hasCase: true },
  { name: 'model', text: savedModel(), objective: 3, hasCase: true },
  { name: 'tsplib', text: `NAME: a\nTYPE: TSP\n${OBLONG}EOF\n`, objective: 140, comment: '#' },
  { name: 'tsplib matrix', text: MATRIX, objective: 3, comment: '%' },
  {
    name: 'oplib',
    text: `TYPE: OP\nCOST_LIMIT: 120\n${OBLONG}NODE_SCORE_SECTION\n1 5\n2 1\n3 2\n4 9\n${DEPOT}`,
    objective: 15,
    comment: '//',
  },
  {
    name: 'cvrp',
    text: `TYPE: CVRP\nCAPACITY: 5\n${OBLONG}DEMAND_SECTION\n1 3\n2 0\n3 2\n4 3\n${DEPOT}`,
    objective: 180,
    comment: '#',
  },
  { name: 'jobshop', text: JOB_SHOP, objective: 11, comment: '#' },
  { name: 'psplib', text: PROJECT, objective: 9, comment: '#' },
  { name: 'strip', text: '3\n10\n1 7 3\n2 3 8\n3 6 4\n', objective: 8, comment: '#' },
  {
    name: 'points',
    text: 'name,x,y\n1st,0,0\n2nd,1.5,2\n3rd,1.5,0\n4th,0,2\n',
    objective: 7,
    comment: '#',
  },
  {
    name: 'boxes',
    text: 'name,width,height,quantity\n10,1.5,2,2\n20,3,0.5,1\n',
    options: { container: '3x2.5' },
    comment: '#',
  },
];
