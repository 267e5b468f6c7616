import { readdirSync } from 'node:fs';
import { expect, test, vi } from 'vitest';

const EXPECTED = {
  'car-sequencing': ['optimal: 4 changes of paint'],
  'container-loading': ['optimal: cost 13'],
  'diverse-plans': ['benefit 42: school, park, clinic, library'],
  evolution: ['optimal: length 2334'],
  'golomb-ruler': ['optimal: 0 1 4 9 15 22 32 34'],
  'job-shop': ['optimal: done after 18 minutes'],
  'local-search': ['towns 3 and 20 are adjacent'],
  'parallel-queens': ['352 placements'],
  queens: ['92 placements'],
  rostering: [
    'optimal: nobody has more than 3 nights',
    'With leave for Ada on Fri: infeasible, because',
    '  Fri needs a senior by day',
    '  Fri needs a senior at night',
    '  Ben has leave on Fri',
    '  Ada has leave on Fri',
  ],
  'squared-square': ['feasible: 21 squares in a square of side 112'],
  tour: ['optimal: length 3094'],
  warehouses: ['All warehouses: optimal, cost 180', 'Without East: optimal, cost 197'],
};

test('every example is listed here', () => {
  const files = readdirSync(new URL('..', import.meta.url)).filter((file) => file.endsWith('.ts'));
  expect(files.sort()).toEqual(Object.keys(EXPECTED).map((name) => `${name}.ts`));
});

test.each(Object.entries(EXPECTED))('%s', async (name, lines) => {
  const printed = [];
  const log = vi.spyOn(console, 'log').mockImplementation((line) => printed.push(line));
  await import(`../${name}.ts`).finally(() => log.mockRestore());
  expect(printed).toEqual(expect.arrayContaining(lines));
});
