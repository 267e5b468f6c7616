import { expect, test } from 'vitest';
import { innerNamesOf } from '../workspace/inner-names.js';
import { dropUnusedMethods, shortenPrivateMembers } from '../workspace/trimming.js';

const SOURCE = `class Box {
  private size: number;
  open: boolean;
  constructor(private readonly depth: number) {}
  private grow(): void {}
}`;
const shortened = (body) => shortenPrivateMembers(`class Box { ${body} }`, SOURCE).slice(12, -2);

test('private members get short names, and public ones keep theirs', () => {
  expect(shortened('grow() { this.size += this.depth; } use() { this.grow(this.open); }')).toBe(
    '$t() { this.$e += this.$n; } use() { this.$t(this.open); }',
  );
  expect(shortened('use() { const { size, depth: deep } = this; return () => this.size; }')).toBe(
    'use() { const { $e: size, $n: deep } = this; return () => this.$e; }',
  );
});

test.each([
  'use(other) { return this.size + other.size; }',
  'use({ size }) { return this.size + size; }',
  'use() { return [this.size, function () { return this.size; }]; }',
  'grow() { return { grow() {} }; }',
  'use(key = "size") { return this.size + this[key]; }',
])('a name that may be of another object stays: %s', (body) => {
  expect(shortened(body)).toBe(body);
});

test('a subclass keeps its names, so that none meets one of its base', () => {
  const compiled = 'class Box extends Base { use() { return this.size; } }';
  expect(shortenPrivateMembers(compiled, SOURCE.replace('Box', 'Box extends Base'))).toBe(compiled);
});

test('methods go if only those that went call them', () => {
  const library = 'class A { a() { this.b(); } b() {} c() { this.d(); } d() {} }';
  expect(dropUnusedMethods(library, 'new A().a()')).toBe('class A { a() { this.b(); } b() {} }');
});

test('what is asked of the host keeps its name', () => {
  expect(innerNamesOf('solver')).toHaveProperty('backtrack');
  expect(innerNamesOf('solver')).not.toHaveProperty('setImmediate');
  expect(innerNamesOf('lp')).not.toHaveProperty('url');
});
