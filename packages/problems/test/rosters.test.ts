import { Solver } from '@tutti-cp/all';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { readProblem, solutionToCsv } from '../src/index.js';
import { faultOf as faultIn } from '../src/rosters/roster-check.js';
import { readWard } from '../src/rosters/roster-file.js';
import { SAMPLES } from './samples.js';
import { ROSTER } from './scheduling-samples.js';
import { faultOf, solveFile } from './solving.js';

async function csvOf(text, options) {
  const problem = await readProblem('file.txt', Buffer.from(text), options);
  return solutionToCsv(problem, new Solver(problem.model).solve().solution);
}

test('a roster has its score by rule, and its broken wishes are marked', async () => {
  const { json, picture } = await solveFile(ROSTER.replaceAll('11,', '<i>,'));
  expect(json.score.filter(({ cost }) => cost > 0)).toEqual([
    { name: 'too few on a shift', cost: 100, count: 1 },
    { name: 'shift wished for', cost: 2, count: 1 },
  ]);
  expect(picture.match(/<title>.*wished.*<\/title>/g)).toEqual([
    '<title>&#60;i&#62; wished for 1 (weight 2)</title>',
  ]);
});

test.each([
  ['11..11.', 'the roster costs 102, and not 0'],
  ['10..11.', '11 breaks the rule on successions'],
  ['11..1..', '11 breaks the rule on runs of work'],
  ['..11...', '11 breaks the rule on days off'],
  ['1......', '11 breaks the rule on minutes'],
])('the check of %s', (row, fault) => {
  const roster = [row, '00.....'].map((line) =>
    [...line].map((shift) => (shift === '.' ? -1 : Number(shift))),
  );
  expect(faultIn(readWard(ROSTER), roster, 0)).toBe(fault);
});

test.each([
  ['2,480,1', '2,480,9', '6: there is no shift "9"'],
  ['11,3\n', '11,7\n', '13: a day must be a whole number from 0 to 6, but is "7"'],
  ['12,1=7', '11,1=7', '10: two people have the id "11"'],
  [
    '3,2,1,1\n',
    '3,2,1\n',
    '9: the most weekends of "11" must be a whole number from 0 to 1000000, but is missing',
  ],
  [/SECTION_COVER.*/s, '', '20: the file ends without any row of SECTION_COVER'],
])('refuses %j as %j', async (good, bad, fault) =>
  expect(await faultOf(ROSTER.replace(good, bad))).toBe(fault),
);

test.each(SAMPLES)('$name is written as a table', async ({ text, options }) => {
  const { data, errors } = Papa.parse((await csvOf(text, options)).trimEnd());
  expect([errors, data.length > 2, new Set(data.map(({ length }) => length)).size]).toEqual([
    [],
    true,
    1,
  ]);
  expect(data.flat().filter((cell) => /undefined|object|NaN/.test(cell))).toEqual([]);
});

test("users' text stays text in a table", async () => {
  const csv = await csvOf('name,x,y\n=1+1,0,0\n"@a ""b"", c",1,0\n007,1,1\n');
  for (const cell of ['\uFEFF"position"', `1,"'=1+1",1`, `"'@a ""b"", c"`, '"007"'])
    expect(csv).toContain(cell);
});
