// A file needs no model of yours. This is a cutting list for three cupboards.
import { readProblem } from 'tutti-cp/problems';
import { print, solve } from '../worker/page.js';

const sheet = `Part,Length mm,Width mm,Qty,Grain
Side,2000,400,6,yes
Door,1990,395,6,yes
Top,800,400,6,
Shelf,764,380,12,
Drawer,700,150,9,`;

const problem = await readProblem(
  'parts.csv',
  new TextEncoder().encode(sheet),
  {
    container: 'length=2440,width=1220',
    fewest: true,
    rotate: true,
    kerf: 3,
  },
);
for (const note of problem.notes ?? []) print(note);
await solve(problem, 20);
