import { Model } from '@tutti-cp/all';
import { expect, test, vi } from 'vitest';
import { InputError, problemFormats, readProblem } from '../src/index.js';
import { faultOf, solveFile } from './solving.js';

/** `LIMIT n` asks for the greatest number up to n. */
const format = {
  recognise: (text) => text.startsWith('LIMIT'),
  read(text) {
    const limit = Number(text.split(/\s/)[1]);
    if (!Number.isInteger(limit)) throw new InputError('expected a limit', 1);
    const model = new Model();
    model.maximize(model.intVar(0, limit));
    return { model, check: () => undefined, describe: String, toJson: () => ({ limit }) };
  },
};

function optionsWith(changes = {}) {
  const entry = { name: 'limit', endings: ['.Limit'], load: async () => ({ format }), ...changes };
  return { plugins: [{ name: 'limits', apiVersion: 1, extensions: [problemFormats.of(entry)] }] };
}

test("a plugin's format is chosen by flag, by file name or by content", async () => {
  const options = optionsWith();
  expect(await solveFile('LIMIT 7', options)).toMatchObject({ status: 'optimal', objective: 7 });
  expect((await solveFile('MOST 5', { ...options, format: 'limit' })).objective).toBe(5);
  const problem = await readProblem('A.LIMIT', Buffer.from('MOST 4'), options);
  expect(problem.model.variables[0].domain.max).toBe(4);
  expect(await faultOf('LIMIT 7')).toContain('is not recognised');
});

test('it comes before the sheets, and is ambiguous with another layout', async () => {
  expect((await solveFile('LIMIT 7\nx,y\n0,0\n3,4', optionsWith())).json).toEqual({ limit: 7 });
  expect(await faultOf('LIMIT 7\nsolve satisfy;', optionsWith())).toMatch(/one of fzn, limit$/);
});

test('it is not loaded for a file whose name settles the format', async () => {
  const load = vi.fn();
  await readProblem('a.fzn', Buffer.from('solve satisfy;'), optionsWith({ load }));
  expect(load).not.toHaveBeenCalled();
});

test.each([
  ['1: expected a limit', optionsWith()],
  ['--rotate does not apply', { ...optionsWith(), rotate: true }],
  ['strip, limit, points, boxes', { ...optionsWith(), format: 'xml' }],
  ['two formats are named "tsplib"', optionsWith({ name: 'tsplib' })],
  ['must have "name", "endings" and "load"', optionsWith({ load: undefined })],
])('a fault is named: %s', async (message, options) => {
  expect(await faultOf('LIMIT none', options)).toContain(message);
});
