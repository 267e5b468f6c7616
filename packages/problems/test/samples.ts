import { Model, modelToJson } from '@tutti-cp/all';
import {
  FLEXIBLE_SHOP,
  JOB_SHOP,
  MODES,
  PATTERSON,
  PROJECT,
  ROSTER,
  TAILLARD,
  TASKS,
} from './scheduling-samples.js';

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

export const SOLOMON = `TINY

VEHICLE
NUMBER     CAPACITY
  3         10

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE TIME
 0  0 0  0   0 100 0
 1  3 4  6  10  20 5
 2  1 1  4  30  40 5
 3 -5 0  5   0   6 5
`;

export const LI_LIM = `2 10 1
0  0 0  0 0 100 0 0 0
1  3 4  6 0  90 5 0 2
2  1 1 -6 0  90 5 1 0
3 -5 0 -5 0  90 5 4 0
4 -2 0  5 0  90 5 0 3
`;

export const VROOM = {
  vehicles: [{ id: 7, start_index: 0, end_index: 0, capacity: [4], time_window: [0, 900] }],
  jobs: [
    { id: 1, location_index: 1, delivery: [3], service: 60, priority: 5 },
    { id: 2, location_index: 2, delivery: [3] },
  ],
  shipments: [
    { amount: [1], pickup: { id: 3, location_index: 2 }, delivery: { id: 4, location_index: 1 } },
  ],
  matrices: {
    car: {
      durations: [
        [0, 100, 50],
        [100, 0, 80],
        [60, 70, 0],
      ],
    },
  },
};

function savedModel() {
  const model = new Model();
  const [x, y] = model.intVars(2, 0, 9, 'v');
  model.add(x.plus(y).eq(12)).minimize(x);
  return `${JSON.stringify(modelToJson(model), null, 1)}\n`;
}

const GEOJSON = {
  type: 'FeatureCollection',
  features: [0, 1].map((north) => ({
    properties: { name: `P${north}` },
    geometry: { type: 'Point', coordinates: [0, north] },
  })),
};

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
  { name: 'vrptw', text: SOLOMON, objective: 20, comment: '#' },
  { name: 'pdptw', text: LI_LIM, objective: 18.96, comment: '#' },
  { name: 'vroom', text: `${JSON.stringify(VROOM, null, 1)}\n`, objective: 220, hasCase: true },
  { name: 'matrix', text: ',A,B,C\nA,0,2.5,4\nB,2.5,0,3\nC,9,3,0\n', objective: 9.5, comment: '#' },
  {
    name: 'points with stops',
    text: 'name,x,y,demand,from,to\n1st,0,0,0,480,600\n2nd stop,3,4,2,500,510\n3rd and last,3,0,2,480,600\n',
    options: { capacity: 3, speed: 60 },
    objective: 16,
    comment: '#',
  },
  { name: 'jobshop', text: JOB_SHOP, objective: 11, comment: '#' },
  { name: 'psplib', text: PROJECT, objective: 9, comment: '#' },
  { name: 'jobshop in tables', text: TAILLARD, objective: 9, comment: '#' },
  { name: 'fjsp', text: FLEXIBLE_SHOP, objective: 6, comment: '#' },
  { name: 'psplib with modes', text: MODES, objective: 7, comment: '#' },
  { name: 'patterson', text: PATTERSON, objective: 9, comment: '#' },
  { name: 'tasks', text: TASKS, objective: 10, comment: '#' },
  { name: 'roster', text: ROSTER, objective: 102, comment: '#' },
  {
    name: 'geojson',
    text: `${JSON.stringify(GEOJSON, null, 1)}\n`,
    objective: 222.39,
    hasCase: true,
  },
  {
    name: 'gpx',
    text: '<gpx>\n<wpt lat="0" lon="0"><name>A&amp;B</name></wpt>\n<wpt lat="1" lon="0"/>\n</gpx>\n',
    objective: 222.39,
    hasCase: true,
  },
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
