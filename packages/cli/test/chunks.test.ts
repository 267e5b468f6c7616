import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readChunks } from '../src/input/chunks.js';

const folder = mkdtempSync(join(tmpdir(), 'tutti-test-'));
afterAll(() => rmSync(folder, { recursive: true }));

test.each([
  ['UTF-8', (text) => Buffer.from(text)],
  ['UTF-16LE', (text) => Buffer.from(text, 'utf16le')],
  ['UTF-16BE', (text) => Buffer.from(text, 'utf16le').swap16()],
])('%s is streamed as UTF-8', (name, encode) => {
  const text = 'var é;\n'.repeat(100_000);
  writeFileSync(join(folder, name), encode(text));
  expect(Buffer.concat([...readChunks(join(folder, name))]).toString()).toBe(text);
});

test('a folder is refused', () => {
  expect(() => [...readChunks(folder)]).toThrow('it is a folder');
});
