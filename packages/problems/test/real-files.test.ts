import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { formatNames } from '../src/formats/built-in.js';
import { readProblem } from '../src/index.js';
import { SAMPLES } from './samples.js';
import { faultOf, solveFile } from './solving.js';

const FORMS = {
  'a byte-order mark': (text) => `\uFEFF${text}`,
  'UTF-16LE': (text) => Buffer.from(`\uFEFF${text}`.replaceAll('\n', '\r\n'), 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  tabs: (text) => text.replace(/ +/g, '\t'),
  'blank lines': (text) => `\n${text.replaceAll('\n', '\n \n\n')}`,
  'indents and trailing blanks': (text) => text.replace(/.+/g, '  $& \t'),
  'spaces before colons': (text) => text.replace(/(?<!:): ?(?!:)/g, '  :  '),
  'no spaces at colons': (text) => text.replace(/ *: */g, ':'),
  'no final newline': (text) => text.trimEnd(),
  'no EOF': (text) => text.replace('EOF\n', ''),
  comments: (text, { comment }) =>
    comment ? `${comment} id, width, height\n${text.replaceAll('\n', `\n${comment} a 1\n`)}` : text,
  'lower case': (text, { hasCase }) => (hasCase ? text : text.toLowerCase()),
  'upper case': (text, { hasCase }) => (hasCase ? text : text.toUpperCase()),
};

const DEBRIS = [
  ...['', ' ', '\n', '"', ',', ';', ':', '#', '[', '{', '-', '.', '\0', 'é', 'EOF', 'NaN'],
  ...['0', '-1', '2', '1.5', '1e9', '1e999', '2147483647', '9'.repeat(30), '__proto__', 'null'],
];

test('every format has a sample', () => {
  expect(SAMPLES.map(({ name }) => name)).toEqual(expect.arrayContaining([...formatNames()]));
});

describe.each(SAMPLES)('$name', (sample) => {
  const { name, text, options, objective } = sample;
  const outcome = async (content) => {
    const { status, objective, json } = await solveFile(content, options);
    return { status, objective, json: JSON.stringify(json).toLowerCase() };
  };

  test('is recognised and gives the same in every form', async () => {
    const clean = await outcome(text);
    expect(clean).toMatchObject({ status: objective ? 'optimal' : 'feasible', objective });
    for (const [form, save] of Object.entries(FORMS)) {
      expect(await outcome(save(text, sample)).catch(String), form).toEqual(clean);
    }
  });

  const readOrRefuse = (damaged) =>
    readProblem('file', Buffer.from(damaged), { ...options, format: name.split(' ')[0] }).catch(
      (error) => {
        expect(error.name, error.stack).toMatch(/^(Input|FlatZinc|Model)Error$/);
        expect(error.message).toMatch(/^.{10,300}$/);
        expect(error.line ?? 1).toBeLessThanOrEqual(damaged.split('\n').length);
      },
    );

  test('is read or refused wherever it is cut off', async () => {
    for (let end = 0; end < text.length; end++) await readOrRefuse(text.slice(0, end));
    const half = text.slice(0, Math.floor(text.length * 0.55));
    expect(await faultOf(half, { ...options, format: name.split(' ')[0] })).not.toBe('no error');
  });

  test('is read or refused however it is damaged', async () => {
    const pieces = text.split(/\b|(?=\n)/);
    const piece = fc.oneof(fc.constantFrom(...DEBRIS), fc.constantFrom(...pieces));
    const edits = fc.array(fc.tuple(fc.nat(pieces.length - 1), piece), {
      minLength: 1,
      maxLength: 3,
    });
    const survives = async (changes) => {
      await readOrRefuse(
        changes.reduce((all, [at, other]) => all.with(at, other), pieces).join(''),
      );
    };
    const numRuns = Number(process.env.FUZZ_RUNS ?? 200);
    await fc.assert(fc.asyncProperty(edits, survives), { seed: 1, numRuns });
  });
});

test.each([
  ['jobshop', '20000 5\n', /^1: .*at most 10000/],
  ['jobshop', '5000 5000\n', /^1: the limit is 200000 operations/],
  ['strip', '999999999\n10\n', /^1: .*at most 10000/],
  ['psplib', '\njobs : 999999999\n', /^2: .*at most 10000/],
  ['points', `x,y\n${'1,2\n'.repeat(60_000)}`, /^50002: the limit is 50000 points/],
  ['tsplib', 'DIMENSION: 50001\n', /^1: .*at most 50000/],
  ['points', 'x'.repeat(16_000_001), /over the limit of 16000000/],
  ['tsplib', `DIMENSION: 1\nNODE_COORD_SECTION\n1 ${'1'.repeat(1e6)}x 2`, /^3: expected a coord/],
  ['model', '['.repeat(100_000), /^1: invalid JSON/],
])('%s is refused past its limits: %#', async (format, text, message) => {
  expect(await faultOf(text, { format })).toMatch(message);
});
