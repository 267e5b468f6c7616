import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Domain } from '../src/index.js';

test('a union holds exactly the values of its ranges, with gaps between its own', () => {
  const small = fc.integer({ min: -12, max: 12 });
  const property = fc.property(fc.array(fc.tuple(small, small)), (ranges) => {
    const domain = Domain.union(ranges);
    const universe = Array.from({ length: 27 }, (_, i) => i - 13);
    const values = universe.filter((v) => ranges.some(([min, max]) => min <= v && v <= max));
    expect([...domain]).toEqual(values);
    expect(universe.filter((value) => domain.has(value))).toEqual(values);
    expect([domain.size, domain.min, domain.max]).toEqual([
      values.length,
      Math.min(...values),
      Math.max(...values),
    ]);
    expect(domain.ranges.length).toBe(values.filter((v) => !values.includes(v - 1)).length);
    expect(Domain.of(values.toReversed()).ranges).toEqual(domain.ranges);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

test('it prints as ranges, and has no negative zero', () => {
  expect(`${Domain.of([7, 1, 2, 3, 3])}`).toBe('{1..3, 7}');
  expect(Domain.range(-0, -0).ranges).toEqual([[0, 0]]);
});

test.each([1.5, NaN, Infinity, '1', undefined])('%s is refused', (value) => {
  expect(() => Domain.of([value])).toThrow('a domain holds integers');
  expect(() => Domain.range(0, value)).toThrow('a domain holds integers');
});
