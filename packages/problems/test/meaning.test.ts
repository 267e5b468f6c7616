import { Random, Solver } from '@tutti-cp/all';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { readProblem } from '../src/index.js';
import { faultOf, solveFile } from './solving.js';

const read = (text, options) => readProblem('file.csv', Buffer.from(text), options);
const TRIP = 698.278;

function workbook(sheets, extra = {}) {
  const cell = (value, column, row) => {
    const at = `r="${'ABCDE'[column]}${row + 1}"`;
    return typeof value === 'number'
      ? `<c ${at}><v>${value}</v></c>`
      : `<c ${at} t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const names = Object.keys(sheets);
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="r"><sheets>${names.map((name, i) => `<sheet name="${name}" sheetId="${i + 1}" r:id="s${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((_, i) => `<Relationship Id="s${i}" Type="http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet" Target="worksheets/sheet${i}.xml"/>`).join('')}</Relationships>`,
    ...Object.fromEntries(
      names.map((name, i) => [
        `xl/worksheets/sheet${i}.xml`,
        `<worksheet><sheetData>${sheets[name].map((cells, row) => `<row r="${row + 1}">${cells.map((value, column) => cell(value, column, row)).join('')}</row>`).join('')}</sheetData></worksheet>`,
      ]),
    ),
    ...extra,
  };
  return zipSync(
    Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])),
  );
}

describe('headings', () => {
  test.each([
    'Ort;Breitengrad;Längengrad\nB;52,52;13,405\nH;53,551;9,994\nL;51,34;12,375',
    'Ciudad,Latitud,Longitud\nB,52.52,13.405\nH,53.551,9.994\nL,51.34,12.375',
    'StopName,GPS Latitude,GPS Longitude\nB,52.52,13.405\nH,53.551,9.994\nL,51.34,12.375',
    'name,"lon,lat"\nB,"13.405, 52.52"\nH,9.994 53.551\nL,"(12.375,51.34)"',
    'WKT\nPOINT (13.405 52.52)\nPOINT(9.994 53.551)\nPOINT Z (12.375 51.34 0)',
    `name;position\nB;52°31'12"N 13°24'18"E\nH;N 53° 33.06' E 9° 59.64'\nL;12.375 E, 51.34 N`,
    `lat;lon\n52°31′12″S;13°24′18″W\n-53,551;-9,994\n51,34° S;W 12,375`,
  ])('the same places are read from form %#', async (text) => {
    expect((await solveFile(text)).objective).toBe(TRIP);
  });

  test('notes name the columns and the lines that were passed over', async () => {
    const { notes } = await read('Our shops\nid,Name,x (m),y (m)\n1,A,0,0\n# shut\n2,B,3,4');
    expect(notes).toEqual([
      'line 2 is the header, with "Name" as name, "x (m)" as x, "y (m)" as y',
      'lines passed over as titles or comments: 1, 4',
      'legs are straight lines in "m", rounded to 0.00001',
    ]);
  });

  test.each([
    ['w,h,Qty required\n1,1,2', { container: '9x9' }, /"Qty required" is taken for the quantity/],
    ['w,h,Need\n1,1,2', { container: '9x9' }, /--column "quantity=Need"/],
    ['name,x,y\nA,0,0\n# 12 High St,30,40', {}, /line 3, "# 12 High St", is taken for a comment/],
    ['x,y\n10.818,59.936\n10.593,60.039', {}, /look like degrees/],
    ['gps\n1.5 2.5\n3 4', {}, /latitude, then longitude/],
    ['name,w,h\nSmall,1,1\nMedium,2,2\nLarge,3,3', { container: '9x9' }, /line 4 is read as data/],
    ['length,width\n20,4', { container: '24x12' }, /--container width=12,length=24/],
  ])('a guess is not silent: %#', async (text, options, warning) => {
    expect((await read(text, options)).warnings.join('\n')).toMatch(warning);
  });

  test('--column settles a doubt', async () => {
    const text = 'a,b,Need,count\n1,1,2,3';
    const count = async (...column) =>
      (await solveFile(text, { container: '9x9', column: ['width=a', 'height=B', ...column] })).json
        .items.length;
    expect([await count(), await count('quantity=Need'), await count('quantity=')]).toEqual([
      3, 2, 1,
    ]);
    await expect(read(text)).rejects.toThrow(
      /found "a", "b", "Need", "count": name them with --column/,
    );
  });

  test.each([
    ['name,x,y\nA,1,0\nB,3,4\nRazem,4,4', /^4: this is a row of totals/],
    ['name,x,y\nA,1,1\nB,3,4\nC,2,2\n合計,6,7', /^5: this is a row of totals/],
    ['name,x,y\nA,1,1\nB,3,4\nSubtotal,4,5\nC,9,9', /^4: this is a row of totals/],
    ['name,x,y\nA,1,1\nB,3,4\nTotal,9,9', /^no error/],
    ['name,x,y\nA,0,0\nB,1,2\nC,3,1\nD,4,3', /^no error/],
    ["lat,lon\n52°61'N,13°E", /^2: .*60 or more/],
    ['lat,lon\n13°E,52°N', /^2: .*one of E and W/],
    ['p cnf 3 2\n1 -3 0\n', /DIMACS CNF, which is not supported/],
    ['NAME: a\nTYPE: HCP\n', /TYPE HCP/],
  ])('rows and files are told by what they hold: %#', async (text, fault) => {
    expect(await faultOf(text)).toMatch(fault);
  });

  test.each(['3\n10\n7 3\n3 8\n6 4\n', '10\n3\n7 3\n3 8\n6 4\n'])(
    'a strip needs no ids: %#',
    async (text) => {
      expect((await solveFile(text)).objective).toBe(8);
    },
  );

  test.each(['TYPE: TSP\n', 'TYPE: CVRP\nCAPACITY: 9\n'])(
    'distances can be exact: %#',
    async (head) => {
      const demands = head.includes('CVRP') ? 'DEMAND_SECTION\n1 0\n2 1\n' : '';
      const text = `${head}DIMENSION: 2\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n2 1 1\n${demands}`;
      expect(await solveFile(text)).toMatchObject({
        objective: 2,
        warnings: [expect.stringMatching(/29%.*--exact-distances/)],
      });
      expect(await solveFile(text, { exactDistances: true })).toMatchObject({
        objective: 2.82842,
        warnings: [],
      });
    },
  );
});

describe('workbooks', () => {
  const places = [
    ['Name', 'Lat', 'Lon'],
    ['B &amp; Co', 52.52, 13.405],
    ['H', 53.551, 9.994],
    ['L', 51.34, 12.375],
  ];
  const book = workbook({ Shops: places, Bad: [['x', 'y'], [], [1, 'two']] });

  test('the first sheet is read, or the one that is named', async () => {
    const { objective, json, warnings } = await solveFile(book);
    expect([objective, json.names[0]]).toEqual([TRIP, 'B & Co']);
    expect(warnings.join()).toMatch(/"Shops", "Bad".*--sheet/);
    expect(await faultOf(book, { sheet: 'bad' })).toBe('3: "two" under "y" is not a number');
    expect(await faultOf(book, { sheet: '7' })).toMatch(/no sheet is named "7"/);
  });

  test.each([
    [{ 'xl/padding.xml': ' '.repeat(51_000_000) }, /unpacked, .* limit of 50 MB/],
    [{ 'xl/worksheets/sheet0.xml': '<c r="XFD1048576"/>' }, /limit of 5000000 cells/],
  ])('one that is too large is refused: %#', async (extra, fault) => {
    expect(await faultOf(workbook({ Shops: places }, extra))).toMatch(fault);
  });

  test('a damaged one is read or refused', async () => {
    const random = new Random(1);
    for (let at = 4; at < book.length; at += 7)
      for (const bytes of [book.slice(0, at), book.with(at, random.below(256))])
        await read(bytes).catch((error) => expect(error.name, error.stack).toBe('InputError'));
  });
});

describe('loads', () => {
  const fewest = async (rows, options) =>
    solveFile(`width,height,qty,turn\n${rows}`, { container: '10x6', fewest: true, ...options });

  test.each([
    ['5,3,8,', {}, 2],
    ['5,3,8,', { kerf: 0.5 }, 8],
    ['4.75,2.75,8,', { kerf: 0.5 }, 2],
    ['3,5,4,yes', { rotate: true }, 1],
    ['3,5,4,no', { rotate: true }, 2],
    ['4,4,5,', {}, 3],
  ])('%s with %o needs the fewest boards', async (rows, options, objective) => {
    const found = await fewest(rows, options);
    expect(found).toMatchObject({ status: 'optimal', objective });
    expect(found.picture).toContain(`container ${objective}:`);
  });

  test('a piece that fits no board, or too much volume, is infeasible without search', async () => {
    expect((await fewest('11,1,1,')).status).toBe('infeasible');
    const { model } = await read('w,h,qty\n40,30,120\n50,40,80', { container: '200x100' });
    const { status, statistics } = new Solver(model).solve();
    expect([status, statistics.failures <= 1]).toEqual(['infeasible', true]);
  });

  test('the packer gives a start that keeps every rule', async () => {
    const random = new Random(2);
    for (let round = 0; round < 12; round++) {
      const side = () => 1 + random.below(6);
      const rows = Array.from({ length: 7 }, () => [side(), side(), side(), 2].join());
      const options = {
        container: 'depth=7,width=8,height=6',
        fewest: true,
        rotate: round % 3 > 0,
        supported: round % 2 > 0,
      };
      const problem = await read(`w,h,d,qty\n${rows.join('\n')}`, options);
      const { solution, statistics } = new Solver(problem.model).solve({
        hint: problem.hint,
        solutionLimit: 1,
      });
      expect(problem.check(solution)).toBeUndefined();
      expect(statistics.failures).toBe(0);
    }
  });

  test('support rules out a box that would float', async () => {
    // The middle of the board cannot lie on the post, so the board is below.
    const text = 'w,h,d\n4,1,2\n1,2,1';
    const { json } = await solveFile(text, { container: '4x9x2', supported: true });
    expect(json.items.map(({ y }) => y)).toEqual([0, 1]);
  });
});
