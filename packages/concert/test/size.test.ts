import {
  Box,
  MAX_SIZE,
  Model,
  ModelError,
  allDifferent,
  and,
  disjointBoxes,
  evaluateAt,
  sum,
  table,
} from '@tutti-cp/concert';
import { describe, expect, it } from 'vitest';

/** A model that has room for only `room` more, without the memory that a real one would take. */
function nearlyFull(room) {
  const model = new Model();
  model.weight = 16 * (MAX_SIZE - room);
  return model;
}

describe('the size of a model', () => {
  it('counts variables, nodes and the members of their lists', () => {
    const model = new Model();
    const x = model.intVars(32, 0, 9);
    expect(model.add(allDifferent(x)).size).toBe(32 + 1 + 2);
    const rows = Array.from({ length: 16 }, () => [1, 2]);
    expect(model.add(table(x.slice(0, 2), rows)).size).toBe(35 + 1 + 4);
  });

  it('counts a shared node once', () => {
    const model = new Model();
    let doubled = model.intVar(0, 1);
    for (let i = 0; i < 40; i++) doubled = doubled.plus(doubled);
    expect(model.add(doubled.le(1), doubled.ge(0)).size).toBe(1 + 50 + 2);
  });

  it('falls back when a constraint or objective goes', () => {
    const model = new Model();
    const x = model.intVars(100, 0, 9);
    const limit = sum(x).le(5);
    model.add(limit, limit).minimize(sum(x));
    and([limit, limit]);
    expect(model.remove(limit, limit).clearObjectives().size).toBe(100);
  });

  it('is limited before any variable is made', () => {
    const model = new Model();
    expect(() => model.intVars(1e9, 0, 1)).toThrow(/intVars: .*too large.* limit is 20,000,000/);
    expect(() => model.boolVars(MAX_SIZE + 1)).toThrow(ModelError);
    expect(model.variables).toHaveLength(0);
  });

  it('is limited for one more variable, constraint or objective', () => {
    const model = nearlyFull(4);
    const [x, y] = model.intVars(2, 0, 9);
    const all = [x.le(y), x.ne(y), x.gt(0).setName('third')];
    expect(() => model.add(all)).toThrow(/add "third": .* limit is 20,000,000/);
    expect(model.constraints.size).toBe(0);
    model.add(all[0], all[1]);
    expect(() => model.boolVar()).toThrow(/a new variable: .*too large/);
    expect(() => model.minimize(x.plus(y))).toThrow(/the objective: .*too large/);
  });
});

describe('many boxes', () => {
  it.each([1, 2, 3, 4])('in %i dimensions are apart until one is moved onto another', (count) => {
    const places = Array.from({ length: 300 }, (_, i) =>
      Array.from({ length: count }, (_, d) => 3 * (d === count - 1 ? i >> d : (i >> d) & 1) - 50),
    );
    const holds = (boxes) => evaluateAt([])(disjointBoxes(boxes));
    const cube = (origin, side) => new Box(origin, new Array(count).fill(side));
    const boxes = places.map((origin) => cube(origin, 3));
    expect(holds(boxes)).toBe(1);
    for (const origin of places) {
      const inside = origin.map((at) => at + 2);
      expect(holds([...boxes, cube(inside, 0)])).toBe(0);
    }
  });
});
