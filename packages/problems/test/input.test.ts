import { describe, expect, test } from 'vitest';
import { chooseFormat } from '../src/formats/choice.js';
import { checkFileSize, decode } from '../src/input/decode.js';
import { parseJson } from '../src/input/json.js';
import { TextReader } from '../src/input/text-reader.js';

function fault(action) {
  try {
    action();
  } catch ({ line, message }) {
    return `${line}: ${message}`;
  }
  return 'no error';
}

describe.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-16LE', (text) => Buffer.from(text, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(text, 'utf16le').swap16()],
])('%s', (_, encode) => {
  test.each(['', '\uFEFF'])('is decoded after the mark %j', (mark) => {
    expect(decode(encode(`${mark}a é\r\nb\rc\n`)).text).toBe('a é\nb\nc\n');
  });
});

test('what is not text, or not JSON, is refused', () => {
  expect(fault(() => decode(Buffer.from('ok\ncaf\xe9\n', 'latin1'), 'utf-8'))).toMatch(
    /^2: .*not valid utf-8/,
  );
  expect(fault(() => decode(Buffer.from('a\nb', 'utf16le').subarray(0, 5)))).toMatch(
    /^2: .*utf-16/,
  );
  expect(fault(() => decode(Buffer.from('a'), 'klingon'))).toContain('"klingon" is unknown');
  expect(fault(() => decode(Buffer.from('PK\x03\x04')))).toContain('save the sheet as CSV');
  expect(fault(() => checkFileSize(1e9))).toContain('over the limit of 500 MB');
  expect(fault(() => parseJson('{\n"first": 1,\n"second": oops,\n"third": 3\n}'))).toMatch(/^3: /);
  expect(fault(() => decode(Buffer.from('ab\0cd')))).toContain('not text');
  expect(fault(() => parseJson('{\n"a": 1\n"b": 2}'))).toMatch(/^3: invalid JSON/);
});

test('a legacy encoding is guessed aloud, or taken as given', () => {
  const bytes = Buffer.from('ok\n\x80 \xb3\xf3d\x9f', 'latin1');
  expect(decode(bytes)).toEqual({
    text: 'ok\n€ ³ódŸ',
    warnings: [expect.stringMatching(/^line 2 .* windows-1252.*--encoding/)],
  });
  expect(decode(bytes, 'windows-1250')).toEqual({ text: 'ok\n€ łódź', warnings: [] });
  expect(decode(Buffer.from('\uFEFFé'), 'windows-1250').text).toBe('é');
});

describe('TextReader', () => {
  test('mixes words and lines, and passes over blanks and comments', () => {
    const reader = new TextReader('# title\n\n NAME : a b \n3\t-1.5e1 # two\n+7', /#.*$/);
    expect(reader.peekLine()).toBe('NAME : a b');
    expect([reader.word('a key'), reader.restOfLine('a name'), reader.line]).toEqual([
      'NAME',
      ': a b',
      3,
    ]);
    expect([reader.integer('a count'), reader.atEndOfLine]).toEqual([3, false]);
    expect([reader.number('a length'), reader.atEndOfLine, reader.line]).toEqual([-15, true, 4]);
    expect([reader.integer('a size'), reader.atEnd]).toEqual([7, true]);
  });

  test.each([
    ['1\n\n2.5', '3: expected a size, but found "2.5"'],
    ['1\n-1', '2: a size must be at least 0, but is -1'],
    ['1 10', '1: a size must be at most 9, but is 10'],
    ['\n1\n\n', '2: expected a size, but the file ends'],
    ['1 2\nmore', '2: expected the end of the file, but found "more"'],
  ])('names the fault in %j', (text, message) => {
    const reader = new TextReader(text);
    const read = () => [
      reader.integer('a count'),
      reader.integer('a size', 0, 9),
      reader.expectEnd(),
    ];
    expect(fault(read)).toBe(message);
  });
});

test('a format is chosen by flag, then by file name, then by content', async () => {
  const fzn = await chooseFormat('fzn', 'a.model.json', '');
  const model = await chooseFormat(undefined, 'A.MODEL.JSON', 'solve satisfy;');
  expect(model).not.toBe(fzn);
  expect(await chooseFormat(undefined, '-', 'var bool: b; solve satisfy;')).toBe(fzn);
  expect(await chooseFormat(undefined, 'a.json', '{"solve": {"method": "satisfy"}}')).toBe(fzn);
  expect(await chooseFormat(undefined, 'a.json', '{"format": "tutti-model"}')).toBe(model);
  await expect(chooseFormat(undefined, 'a.txt', 'hello')).rejects.toThrow('give --format');
  await expect(chooseFormat(undefined, 'a.mzn', 'solve satisfy;')).rejects.toThrow(
    'MiniZinc must compile',
  );
});
