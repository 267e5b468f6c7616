import { Solution } from '@tutti-cp/all';
import { describe, expect, test } from 'vitest';
import { format as boxes } from '../src/sheets/boxes.js';
import { cuboidsPicture } from '../src/sheets/cuboids-picture.js';
import { flatten } from '../src/maps/projection.js';
import { faultOf, solveFile } from './solving.js';

describe('points', () => {
  test.each([
    'name,x,y\nA,0,0\nB,1500.5,0',
    'name;x;y\nA;0;0\nB;1500,5;0',
    'name\tx\ty\nA\t0\t0\nB\t1.500,5\t0',
    'name | x | y\nA | 0 | 0\nB | 1 500,5 | 0',
    'name    x   y\nA       0   0\nB  1500.5   0',
    'name,x,y\nA,0,0\n"B","1,500.5","0"',
    'name,x,y\nA,0,0\nB,"1500,5",0',
    'name,x,y\nA,０,０\nB,１５００．５,０',
    'sep=;\nY (m);X (m);Name\n0;−0,5;A\n0;1,5E+03;B',
    '"Our" stops, by x and y;;\n;;\n;name;x;y;\n;A;0;0;\n;;;;\n;B;1500,5;0;',
    'name,"x\n(m)",y\nA,0,0\nB,1500.5,0',
  ])('%j', async (text) => {
    expect(await solveFile(text)).toMatchObject({ objective: 3001, json: { names: ['A', 'B'] } });
  });

  test('on the Earth are measured in kilometres, across the date line too', async () => {
    const { objective } = await solveFile('City;Lat;Lng\nA;0;179,500\nB;0;-179,500');
    expect(objective).toBeCloseTo(2 * 111.195, 2);
    const [west, east] = flatten([179.5, -179.5].map((x) => ({ x, y: 0 })));
    expect(east.x - west.x).toBe(1);
  });

  test.each([0.001, 1, 1e9])('keep their precision at a scale of %d', async (side) => {
    const { objective } = await solveFile(`x,y\n0,0\n${side},0\n0,${side}`);
    expect(objective / side).toBeCloseTo(2 + Math.SQRT2, 4);
  });

  test('may be one place, and names stay text', async () => {
    const text = Buffer.from('name,x,y,note\n<K\xf6ln>,1,2,hi', 'latin1');
    const { objective, json, picture, warnings } = await solveFile(text);
    expect([objective, json.names]).toEqual([0, ['<Köln>']]);
    expect(picture).not.toMatch(/<K|NaN/);
    expect(warnings).toEqual([expect.stringContaining('1252'), 'ignored columns: "note"']);
  });

  test('--decimal settles what the file leaves open', async () => {
    const text = 'x;y\n0;0\n1.250;0';
    expect(await faultOf(text)).toBe(
      '3: "1.250" under "x" is ambiguous: give --decimal point for 1.25, or --decimal comma for 1250',
    );
    expect((await solveFile(text, { decimal: 'point' })).objective).toBe(2.5);
    expect((await solveFile(text, { decimal: 'comma' })).objective).toBe(2500);
  });

  test.each([
    ['A,1,2\nB,3,4', '1: expected a header'],
    ['title\nx,y\n', '2: there are no rows'],
    ['x,y\n1,5,2,5', '2: the header has 2 cells, but this row has 4'],
    ['name,x,y\n"a\nb",1,2\nc,3', '4: the header has 3 cells, but this row has 2'],
    ['name,x,y\na,1,2\n"b,3,4\nc,5,6', '3: a quoted cell is not closed'],
    ['name,x,y\na,1,2\nb,1,2\nTotal,2,4', '4: this is a row of totals'],
    ['x,y\n1,\n', '2: "y" is empty'],
    ['x,y\n1,n/a', '2: "n/a" under "y" is not a number'],
    ['x;y\n1,5;2\n1.5;2', '3: "1.5" under "x" does not fit the decimal comma that line 2 has'],
    ['lat,lon\n91,0', '2: "91" under "lat" must be from -90 to 90'],
    ['x,y,X\n1,2,3', '1: the columns "x" and "X" mean the same'],
    ['x (m),y (km)\n1,2', '1: "x (m)", "y (km)" must have the same unit'],
  ])('%j is refused', async (text, message) => {
    expect(await faultOf(text, { format: 'points' })).toContain(message);
  });
});

describe('boxes', () => {
  const CRATES = 'Item;Length;Width;Height;Qty\ncrate;0,3;0,1;0,2;4\nnone;9;9;9;0';

  test('are placed in the units of the file', async () => {
    const { json, picture } = await solveFile(CRATES, { container: '0,2x0.4X0.3' });
    expect(json.container).toEqual({ width: 0.2, height: 0.4, depth: 0.3 });
    const crate = { name: 'crate', z: 0, width: 0.1, height: 0.2, depth: 0.3 };
    const corners = [0, 0.2].flatMap((y) => [0, 0.1].map((x) => ({ ...crate, x, y })));
    expect(json.items).toEqual(corners);
    expect(picture).toContain('4 boxes in 0.2 × 0.4 × 0.3, 100% filled');
  });

  test.each([
    ['5x5', false, 'infeasible', []],
    ['5x5', true, 'feasible', []],
    [
      '2x12',
      false,
      'infeasible',
      ['"1" does not fit into the container, unless you give --rotate'],
    ],
    ['2x12', true, 'feasible', []],
    [
      '4x5',
      true,
      'infeasible',
      ["the boxes take 120% of the container's room: --fewest packs them into several"],
    ],
  ])('four of 3 x 2 in %s, turning %s', async (container, rotate, status, warnings) => {
    expect(await solveFile('w,h,qty\n3,2,4', { container, rotate })).toMatchObject({
      status,
      warnings,
    });
  });

  test('the check goes by the file', () => {
    const problem = boxes.read('name,w,h\na,2,1\nb,1,1', { container: '3x1' });
    const check = (values) => problem.check(new Solution(problem.model, values));
    expect(check([0, 0, 2, 0])).toBeUndefined();
    expect(check([0, 0, 1, 0])).toBe('"a" and "b" overlap');
    expect(check([2, 0, 0, 0])).toBe('"a" sticks out of the container');
  });

  test('a box is drawn after those that it hides', () => {
    const cube = (name, ...corner) => ({ name, corner, sizes: [1, 1, 1] });
    const load = [cube('top', 0, 1, 1), cube('front', 0, 0, 1), cube('back', 0, 0, 0)];
    expect(cuboidsPicture('', [2, 2, 2], load).match(/\w+(?=: 1×)/g)).toEqual([
      'back',
      'front',
      'top',
    ]);
  });

  test.each([
    [CRATES, undefined, 'give --container'],
    [CRATES, '3', '--container must be two or three positive sizes'],
    [CRATES, '1,200x800x5', '--container must be'],
    [CRATES, '3x4', '1: the sheet has width, height, length, but --container has width, height'],
    ['w,h\n1,2', '3x4x5', '1: the sheet has width, height, but'],
    ['w,h\n1,0', '3x4', '2: "0" under "h" must be above 0'],
    ['w,h\n1,0.1234567', '3x4', '2: "0.1234567" under "h" has over 6 decimals'],
    ['w,h,qty\n1,1,1.5', '3x4', '2: "1.5" under "qty" must be a whole number'],
    ['w,h,qty\n1,1,1e12', '3x4', '2: the limit is 2000 boxes'],
    ['x,y\n1,2', '3x4', '--container does not apply'],
  ])('%j in %s is refused', async (text, container, message) => {
    expect(await faultOf(text, { container })).toContain(message);
  });
});
