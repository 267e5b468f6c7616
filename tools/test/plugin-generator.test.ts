import { mkdtempSync, readFileSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { generatePlugin } from '../plugin/generate.js';

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'tutti-generator-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

test('every placeholder is replaced, and an existing package is left alone', () => {
  const folder = scratch();
  generatePlugin(folder, '@acme/ramp', 'rampUp', () => new Map());
  const files = readdirSync(folder, { recursive: true }).filter((path) => path.includes('.'));
  expect(files).toEqual(
    expect.arrayContaining([
      'bench/index.ts',
      'test/plugin.test.ts',
      'package.json',
      'mznlib/rampUp.mzn',
    ]),
  );
  for (const path of files)
    expect(readFileSync(join(folder, path), 'utf8')).not.toMatch(/my-package|myConstraint/i);
  expect(() => generatePlugin(folder, 'other', 'other')).toThrow(/exists already/);
});

test.each([
  ["it's", 'fine', /"it's" is not a name/],
  ['fine', 'two words', /"two words" cannot name/],
  ['fine', 'class', /"class" cannot name/],
])('the package %s with the constraint %s is refused', (name, constraint, message) => {
  const folder = scratch();
  expect(() => generatePlugin(folder, name, constraint)).toThrow(message);
  expect(readdirSync(folder)).toEqual([]);
});
